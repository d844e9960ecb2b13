/**
 * The classes whose objects a script cannot create, and which the engine shares among all the scripts that ask. Objects
 * that are made for one caller, such as a Path, an AnimationTrack or a TextSource, are not here. The lint rules use
 * this list too.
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
