/** Every error and warning. Each follows the name of a class and a key, and says what to do instead. */
export const messages = {
	notAClass: "expected a class table, got %s. Pass the class itself, as in Classify(MyClass).",
	notAnObject: "was not called on a Classify object. Call it with a colon, as in object:%s().",
	frozenObject: "the object is frozen. Leave it unfrozen: Destroy freezes it.",
	destroyed: "the object is destroyed. Check object.Destroyed before using it.",
	badArgument: "got %s. Pass %s.",
	badDeclaration: "got %s. Use %s.",
	reservedProperty: "this name cannot be a property. Use _onDestroy to run code on Destroy.",
	unknownHandler:
		"ignored the unknown handler %s. Use get, set, internal, bind, target, bindTarget, onRead or onWrite.",
	halfBinding: "ignored %s, which does nothing alone. Give both bind and target, or use bindTarget.",
	readOnly: "the property is read-only. Give it a set, internal or binding handler to write it.",
	writeOnly: "the property is write-only. Give it a get, internal or binding handler to read it.",
	missingTarget: "its target %s is nil. Create the target before writing the property.",
	badTarget: "its target %s is a %s. Use an Instance, a table or an object.",
	instanceRefused: "the %s refused it (%s). Use a member that it has, with a value of the right type.",
	redirectLoop: "the target leads back to this object. Redirect to something else.",
	badTrash:
		"cannot clean %s. Pass an Instance, a connection, a function, a thread, a promise or a table with Destroy or Disconnect.",
	signalAsTrash: "a signal cannot be cleaned. Pass the connection that its Connect returns.",
	cleanupFailed: "cleaning %s failed, and the rest went on. Fix this error: %s",
	noConstructor: "%s has no new function. Give it one that returns an object.",
	badSuperObject: "%s.new returned %s. Return a new, live object from it.",
	inheritsItself: "inheriting %s would make the class inherit itself. Remove one _inherit from the loop.",
};
