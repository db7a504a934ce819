-- Writes a practice track for each voice of a choir: that voice on a piano to the left, and the
-- others softly to the right. RATE slows it down. `smuck render FOLDER --out-dir ...` makes sound.
--
--   smuck run practice.lua SCORE FOLDER [RATE]

local input, folder, rate = ...
assert(input and folder, "usage: practice.lua SCORE FOLDER [RATE]")

local PIANO, VOLUME, PAN = 0, 7, 10

local score = smuck.read(input):perform():set_tempo("x" .. (rate or 1))
smuck.make_folder(folder)

-- A MIDI file may change these as it goes, which would undo the mix.
local function keep_mix_steady(part)
  for measure in part:measures() do
    local events = measure:events()
    for i = #events, 1, -1 do
      local kind, number = events[i].kind, events[i].number
      if kind == "program" or kind == "cc" and (number == VOLUME or number == PAN) then
        measure:erase_event(i)
      end
    end
  end
end

for voice in score:parts() do
  local track = score:copy()
  for part in track:parts() do
    keep_mix_steady(part)
    if part.index == voice.index then
      part.instrument, part.program, part.volume, part.pan = nil, PIANO, 127, 16
    else
      part.volume, part.pan = 64, 112
    end
  end
  local name = voice.name:gsub("[%c%p ]+", "-")
  local path = ("%s/%02d-%s.mid"):format(folder, voice.index, name ~= "" and name or "voice")
  track:write(path)
  print(path)
end
