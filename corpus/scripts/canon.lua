-- Makes a canon from the first part of a score. Each voice enters BEATS after the one before it,
-- moved from it by INTERVAL, such as -P8, P5 or 0.
--
--   smuck run canon.lua THEME OUTPUT [VOICES [BEATS [INTERVAL]]]

local input, output, voices, beats, interval = ...
assert(input and output, "usage: canon.lua THEME OUTPUT [VOICES [BEATS [INTERVAL]]]")

local voice = smuck.read(input):unfold():select(1)
voice[1].name = "Voice 1"
local canon = voice:copy()

for number = 2, tonumber(voices or 3) do
  voice:shift(beats or 8):transpose(interval or 0)
  voice[1].name = "Voice " .. number
  canon:overlay(voice)
end

canon.title = canon.title ~= "" and "Canon on " .. canon.title or "Canon"
canon:write(output)
