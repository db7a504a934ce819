-- Prints the lowest and highest note of each part, as TSV, for scores and folders of them.
--
--   smuck run ranges.lua FILE_OR_FOLDER...

assert(#arg > 0, "usage: ranges.lua FILE_OR_FOLDER...")

local function cell(text)
  return (text:gsub("%c", " "))
end

local function print_ranges(path)
  for part in smuck.read(path):parts() do
    local low, high
    for note in part:notes() do
      if not low or note.pitch < low.pitch then low = note end
      if not high or note.pitch > high.pitch then high = note end
    end
    if low and not part.percussion then
      local name = part.name ~= "" and part.name or tostring(part.index)
      print(cell(path), cell(name), low.name, high.name, high.pitch - low.pitch)
    end
  end
end

print("file", "part", "lowest", "highest", "semitones")
for _, place in ipairs(arg) do
  for _, path in ipairs(smuck.scores_in(place)) do
    -- A folder may hold JSON that is no score, and one bad file should not end the survey.
    local ok, problem = pcall(print_ranges, path)
    if not ok then
      io.stderr:write("skipped: ", cell(problem), "\n")
    end
  end
end
