/** Every error and warning. Each follows the name of a class and a key, and says what to do instead. */
export const messages = {
	notAClass: "expected a class table, got %s. Pass the class itself, as in Classify(MyClass).",
	keepSetmetatable:
		"If this is a subclass, leave the setmetatable that links it to its super: setClass is for objects.",
	swappedArguments:
		"its arguments are swapped. Pass an object or a table, and then its class, as in Classify.setClass(object, MyClass).",
	notAnObject:
		"was not called on a Classify object. Call it with a colon, as in object:%s(), and use Classify.setClass in place of setmetatable.",
	needsColon: "was called without its %s. Call it with a colon, as in %s:%s().",
	otherCopy: "the object is from another copy of Classify. Have both classes require the same ModuleScript.",
	frozenObject: "the object is frozen. Leave it unfrozen: Destroy freezes it.",
	destroyed:
		"the object is destroyed. If a handler or a timer used it, mark that connection or thread with _markTrash, so that Destroy ends it. Otherwise check object.Destroyed before using it, or set UsableAfterDestroy = true on its class.",
	destroyedForGood: "the object is destroyed. Check object.Destroyed before using it.",
	destroyedBy: "It was destroyed by the %s.",
	eventDestroyed:
		"the event is destroyed. Stop this thread when the event goes, or use Once, which is safe on a destroyed event.",
	badArgument: "got %s. Pass %s.",
	extraArgument: "ignored the extra argument %s. Pass %s.",
	badDeclaration: "got %s. Use %s.",
	ignoredMetamethod: "this function is not used for objects. Declare getters and setters in __properties.",

	reservedProperty: "this name cannot be a property. Use _onDestroy to run code on Destroy.",
	unknownHandler:
		"ignored the unknown handler %s. Use get, set, internal, bind, target, bindTarget, bindAttribute, dependsOn, onRead, onWrite, default or coerce.",
	halfBinding: "ignored %s, which does nothing alone. Give both bind and target, or use bindTarget.",
	valueAndProperty:
		"a class value has a property's name, so one hides the other. For a starting value, give the property a default in __properties, as in %s = { default = value }. If the property's field has a value already, set that field instead.",
	readOnly: "the property is read-only. Give it a set, internal or binding handler to write it.",
	writeOnly: "the property is write-only. Give it a get, internal or binding handler to read it.",
	coerceReturnedNothing: "its coerce returned nothing. Return the value to use, on every path through the function.",
	missingTarget: "its target %s is nil. Create the target before writing the property.",
	earlyWrite:
		"its target %s is nil while the initializers and constructor of %s run. Move the initializer to the subclass, below the target.",
	badTarget: "its target %s is a %s. Use %s.",
	instanceRefused: "the %s refused it (%s). Use a member that it has, with a value of the right type.",
	redirectLoop: "the target leads back to this object. Redirect to something else.",
	getterFailed: "reading it for its listeners failed. Fix this error: %s",
	runaway:
		"its handlers keep setting it off again. Have them stop once the value is settled. Where two objects are tied both ways, each handler must read the present value, not the one that was passed to it. The limit is %s.",

	badTrash:
		"cannot clean %s. Pass an Instance, a connection, a function, a thread, a promise or a table with Destroy or Disconnect.",
	missingMethod: "%s has no method %s. Name the method that cleans it, or leave the name out.",
	signalAsTrash: "a signal cannot be cleaned. Pass the connection that its Connect returns.",
	cleanupFailed: "cleaning %s failed, and the rest went on. Fix this error: %s",
	borrowedAndOwned: "the field is both borrowed and owned. Take it out of __borrowed or __owned.",

	cleanedOlder: "Destroy cleaned %s, which was in the game before this object.",
	cleanedOlderObject: "Destroy cleaned %s, which was made before this object.",
	cleanedEarlier: "Destroy cleaned %s, which was there frames before the field had it.",
	cleanedHolder: "Destroy cleans %s, which holds this object.",
	cleanedShared: "Destroy cleaned %s, which an older object still has in %s.%s.",
	cleanedOwner: "Destroy cleaned %s, which was given to _destroyWith.",
	cleanedCharacter: "Destroy cleaned %s, which is a player's character.",
	leftRunning: "Destroy left %s, which nothing cleaned.",
	mayBeLeft: "Destroy left %s, if no marked function cleaned it.",
	askIfCleaned: "If one did, or it is borrowed, %s to silence this. If not, %s.",
	cleanedParts: "Destroy cleaned what its records have under %s, which looks borrowed.",
	calledParts:
		"Destroy called the function that its records have under %s, which takes parameters, and so is no cleanup function.",
	ownLess: "Stop owning all of %s, and %s. If the object owns any other key too, give that a path as well.",
	ownLessOrNone: "Stop owning all of %s. If the object owns nothing in it, %s. For each key that it does own, %s.",
	ownByPaths: "To own only the parts of the table that look like the object's own, %s. If it owns nothing there, %s.",
	ownByAnyPath:
		"Do not own all of %s, or Destroy takes what it only borrows too. For each key that the object owns, %s. If there is none, %s.",
	notOwnable:
		"Do not own %s, or Destroy takes what it only borrows too. Keep the things that the object owns in a list of their own, and %s.",
	mayBeArguments:
		"It cannot tell whether %s was made by the object or passed to it. Own that too only if the object made it.",
	leftOutOfPaths:
		"The field's paths leave it out. If the object owns it, %s. If not, keep it in a borrowed field or table too, to silence this.",
	borrowedPath:
		"a path cannot be borrowed, so this one does nothing. Borrow all of %s, or own just its other parts by their paths.",
	askIfBorrowed: "If it is borrowed, %s. If not, %s.",
	askIfOwned: "If the object owns it, %s. If not, %s.",
	lostConnection:
		'it was given another value while its connection was live, and that still is. Use _setTrash("%s", connection), which disconnects the last one.',
	lostThread:
		'it was given another value while its thread was waiting, and that still is. Use _setTrash("%s", thread), which cancels the last one.',
	ownedUncleanable:
		'it is declared owned, but Destroy has no way to clean its %s. Mark it instead, and name the method, as in _markTrash(x, "%s").',
	skippedSuper:
		"%s overrides it without calling %s's, which ran anyway. Call it, or name yours _onDestroy. To skip a part of it, move that part to a method, and override the method.",
	refilled:
		"it was called again, and did nothing, though %s has something new. Make a new object, or reuse this one through a method of another name.",
	storedLate:
		"it was given a new %s after Destroy, and nothing will clean that. After each wait, test Destroyed before making anything, or mark what is made with _markTrash. If it is borrowed, %s.",
	staleListeners: "its value has changed, but its listeners still have the old one.",
	staleGetter:
		'Name the properties and fields that its getter reads in dependsOn. After a change inside a plain table or outside the object, call _notifyChanged("%s").',
	staleField: 'Write %s in place of its field %s, or call _notifyChanged("%s") after writing the field.',
	staleTable: 'Classify cannot see a change inside a plain table, so call _notifyChanged("%s") after each one.',
	watchedMisspelling:
		'the object has nothing of this name, so its signal will never fire. If you meant "%s", spell it so.',
	isAWithName:
		'it was given the name "%s", and so returns false. Pass the class itself, as in Classify.isA(value, %s).',
	lostWait:
		"a handler destroyed the object during a fire, so a thread in Wait was cancelled before it heard. Have the handler use task.defer to destroy it.",
	namelessSlot:
		'got a %s and no item, so nothing was kept. Give the slot a name first, as in _setTrash("timer", item), or use _markTrash.',
	misspelt:
		"this name means nothing to Classify. If you meant %s, spell it so. If not, give it a name that is less like that.",
	checkThrew: "one of its checks failed, which is a fault in Classify. Please report this error: %s",
	checksFailed: "the checks cannot start here (%s). Use them in a running game.",
	asyncHook: "it returned a promise, and Destroy does not wait for one. Drop async, and yield with promise.expect().",

	noConstructor: "%s has no new function. Give it one that returns an object.",
	badSuperObject: "%s.new returned %s. Return a new, live object from it.",
	inheritsItself: "inheriting %s would make the class inherit itself. Remove one _inherit from the loop.",

	staticProperty: "a static cannot be a property. Remove static, or the decorator.",
	foreignClass: "the decorator does nothing on this class. Extend Classify.Base, or Classify.mixin(Parent).",
	unknownParameter:
		"cannot tell which field keeps parameter %s. Declare the field in the class body, and decorate it there.",
};
