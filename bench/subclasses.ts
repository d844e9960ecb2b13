import type Library from "../out";

/** Gives both classes the same ten methods, which are the ones that the Luau classes have. */
export = (Classify: typeof Library, addMethods: (owner: object) => void): { Plain: object; Extending: object } => {
	class Plain {
		public x = 0;
		public y = 0;
		public speed = 1;
		public _health = 100;
	}

	class Extending extends Classify.Base {
		public x = 0;
		public y = 0;
		public speed = 1;
		public _health = 100;
	}

	addMethods(Plain);
	addMethods(Extending);
	return { Plain, Extending };
};
