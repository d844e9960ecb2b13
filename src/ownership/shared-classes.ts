/**
 * The classes that a script cannot create, and whose objects the engine hands to every script that asks. Those that
 * are made for the one who asks, such as a Path, an AnimationTrack or a TextSource, are not here. The lint rules read this too.
 */
// prettier-ignore
export const SHARED_CLASSES = new Set<string>([
	"Player", "Mouse", "PlayerMouse", "InputObject", "ScreenshotHud", "Translator", "UserSettings", "UserGameSettings",
	"DataStore", "GlobalDataStore", "OrderedDataStore", "MemoryStoreHashMap", "MemoryStoreQueue", "MemoryStoreSortedMap",
	"TextChatMessage", "BubbleChatConfiguration", "ChannelTabsConfiguration", "ChatInputBarConfiguration",
	"ChatWindowConfiguration", "StarterPlayerScripts", "StarterCharacterScripts", "ClientReplicator", "ServerReplicator",
	"Plugin", "PluginMouse", "GlobalSettings", "Studio", "StudioTheme", "ScriptDocument",
]);

/** The engine gives each Player these. */
export const PLAYER_CONTAINERS = new Set<string>(["PlayerGui", "Backpack", "PlayerScripts", "StarterGear"]);
