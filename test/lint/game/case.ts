// The rule tester puts each case in the place of this file.
export {};
