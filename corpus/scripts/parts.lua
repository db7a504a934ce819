-- Writes each part of a score to a file of its own.
--
--   smuck run parts.lua SCORE FOLDER [EXTENSION]

local input, folder, extension = ...
assert(input and folder, "usage: parts.lua SCORE FOLDER [EXTENSION]")

local score = smuck.read(input)
smuck.make_folder(folder)

for part in score:parts() do
  -- The number keeps two violins apart, and a name from a file must not lead out of the folder.
  local name = part.name:gsub("[%c%p ]+", "-")
  local path = ("%s/%02d-%s.%s"):format(
    folder, part.index, name ~= "" and name or "part", extension or "musicxml")
  score:copy():select(part.index):write(path)
  print(path)
end
