-- Stands in for the npm package, so that TypeScript and Luau in one place share the shipped module.
return require(game:GetService("ReplicatedStorage").Classify)
