/** The members by which other libraries' connections and objects are recognized. The lint rules use these lists too. */

/** The names that signal and data libraries give to the state of a connection. Those with "dis" say the opposite. */
// prettier-ignore
export const STATE_KEYS = [
	"Connected", "connected", "IsConnected", "_connected", "is_connected", "_is_connected", "isConnected", "_isConnected",
	"is_disconnected", "Disconnected", "disconnected", "_disconnected",
];

/** What cleans a marked table that has no `Destroy`, in order of preference. */
export const OTHER_METHODS = ["Disconnect", "destroy", "disconnect"];
