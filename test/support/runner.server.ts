// `runInScript` puts a copy of this script where a spec needs one, so it imports nothing.
(_G as Map<Instance, (() => void) | undefined>).get(script)?.();
