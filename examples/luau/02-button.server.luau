-- A button whose text resizes it, and which otherwise acts like its TextButton.
local Classify = require(game:GetService("ReplicatedStorage").Classify)

local LETTER_WIDTH = 14
local PADDING = 24

local Button = { __classname = "Button" }

Button.__properties = {
	Text = {
		bindTarget = "_button",
		set = function(self, text: string)
			self._button.Size = UDim2.fromOffset((utf8.len(text) or #text) * LETTER_WIDTH + PADDING, 48)
		end,
	},
}

function Button.new(text: string)
	local self = Classify(Button)
	self._button = Instance.new("TextButton")
	self._button.Font = Enum.Font.Code -- every letter is as wide as the next
	self._button.TextSize = 24
	self:_redirectNullKeys(self._button)
	self.Text = text
	return self
end

local sign = Instance.new("Part")
sign.Anchored = true
sign.Size = Vector3.new(8, 3, 1)
sign.CFrame = CFrame.new(-3, 4, -15)
sign.Parent = workspace

local surface = Instance.new("SurfaceGui")
surface.Face = Enum.NormalId.Back
surface.CanvasSize = Vector2.new(260, 100)
surface.Parent = sign

local button = Button.new("Play")
button.Parent = surface
button:_destroyWith(sign)

button:ObserveProperty("Text", function(text: string)
	print(`"{text}" is {button.Size.X.Offset} wide`)
end)
--> "Play" is 80 wide

task.wait(8)
button.Text = "Play again" --> "Play again" is 164 wide

task.wait(12)
sign:Destroy()
task.wait()
print(`Destroyed with its sign: {button.Destroyed}`) --> Destroyed with its sign: true
