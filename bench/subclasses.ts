import type Library from "../out";

/** Gives each class the same ten methods, which are the ones that the Luau classes have. */
export = (Classify: typeof Library, addMethods: (owner: object) => void): Record<string, object> => {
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

	class WithProperties extends Classify.Base {
		public x = 0;
		public y = 0;
		public speed = 1;
		public _health = 100;

		@Classify.property("_health")
		public Health!: number;
	}

	/** The form of the README's sample. */
	class WithBorrowed extends Classify.Base {
		public x = 0;
		public y = 0;
		public _health = 100;

		@Classify.property("_health")
		public Health!: number;

		constructor(@Classify.borrowed public readonly target: object = Plain) {
			super();
		}
	}

	for (const owner of [Plain, Extending, WithProperties, WithBorrowed]) addMethods(owner);
	return { Plain, Extending, WithProperties, WithBorrowed };
};
