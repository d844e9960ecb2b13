/** The Instances that belong to the engine. */
import { PLAYER_CONTAINERS, SHARED_CLASSES } from "./shared-classes";

/** Whether it is an EditableImage or an EditableMesh, which has `Destroy` but no Parent to read. */
export function isEditable(className: unknown): boolean {
	return className === "EditableImage" || className === "EditableMesh";
}

/** The Instances that Roblox does not let a script destroy. */
export function isIndestructible(instance: Instance): boolean {
	const className: string = instance.ClassName;
	if (className === "DataModel" || className === "Terrain") return true;
	if (isEditable(className) || !instance.Parent || instance.Parent !== game) return false;
	const [, service] = pcall(() => game.GetService(className as keyof Services));
	return service === instance;
}

/** Whether an Instance is a Player who is still in the game. Destroying it would disconnect that user. */
export function isPlayerInGame(instance: Instance): boolean {
	const className: string = instance.ClassName;
	return className === "Player" && instance.Parent !== undefined;
}

/**
 * Whether an Instance is one that the engine provides, such as a service or the mouse. No object can have made it, so
 * the sweep leaves it.
 */
export function belongsToEngine(instance: Instance): boolean {
	const className: string = instance.ClassName;
	if (className === "Camera") return instance === game.GetService("Workspace").CurrentCamera;
	if (PLAYER_CONTAINERS.has(className)) return instance.Parent !== undefined && instance.Parent.IsA("Player");
	return SHARED_CLASSES.has(className) || isIndestructible(instance);
}
