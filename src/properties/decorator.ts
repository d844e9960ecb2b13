import { isTable, type Table } from "../core/tables";

/** `@Classify.property(handlers)`: adds an entry to the class's own `__properties`. */
export function property(handlers: unknown): (owner: Table, name: string) => void {
	return (owner, name) => {
		const declared = rawget(owner, "__properties");
		// A new table: the old one may be frozen or shared, and a plan only notices a replacement.
		const properties: Table = isTable(declared) ? table.clone(declared) : new Map();
		properties.set(name, handlers);
		owner.set("__properties", properties);
	};
}
