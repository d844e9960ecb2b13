import type { UserFunction } from "./tables";

/** The exact arguments of a call, trailing nils included. */
export interface Arguments {
	readonly n: number;
}

/** Each wraps `body`, so that the arguments after the first one, two or three reach it as one value. */
export function packAfter1(body: (a: unknown, rest?: Arguments) => unknown): UserFunction;
export function packAfter2(body: (a: unknown, b: unknown, rest?: Arguments) => unknown): UserFunction;
export function packAfter3(body: (a: unknown, b: unknown, c: unknown, rest?: Arguments) => unknown): UserFunction;

/** Calls `callback` with the `leading` arguments and then the `rest`, and returns its first result. */
export function callWith(callback: UserFunction, rest: Arguments | undefined, ...leading: unknown[]): unknown;

/** A method that runs on `owner` whatever it is called on, and keeps all its arguments and results. */
export function bindMethod(method: UserFunction, owner: unknown): UserFunction;
