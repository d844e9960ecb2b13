# The globals that Roblox adds to Luau, as far as this project's Luau uses them. selene's own Roblox library needs the network.
base: luau
globals:
    CFrame: { any: true }
    Color3: { any: true }
    Enum: { any: true }
    Instance: { any: true }
    UDim: { any: true }
    UDim2: { any: true }
    Vector2: { any: true }
    Vector3: { any: true }
    game: { any: true }
    script: { any: true }
    task: { any: true }
    warn: { any: true }
    workspace: { any: true }
    # TestEZ gives a spec these.
    describe: { any: true }
    expect: { any: true }
    it: { any: true }
