-- Chords by temporal recursion, and a bass that joins on the bar, after the duet in Sorensen and
-- Gardner, "Programming With Time". Both loops schedule themselves by name, so in the daemon you
-- can define `chords` or `bass_line` anew while they run, or set `last_beat` to math.huge.

metro.bpm = 100
keys = instrument("gm:electric piano 1")
bass = instrument("gm:acoustic bass")
last_beat = metro:next() + 32

local ways_on = {
  Cm7 = {"Fm7", "Abmaj7"},
  Fm7 = {"Bb7", "Cm7"},
  Abmaj7 = {"Bb7", "Fm7"},
  Bb7 = {"Cm7"},
}

function chords(beat, symbol)
  keys:play(smuck.chord(symbol, 3), 0.5, metro:beats(4))
  root = smuck.chord(symbol, 2)[1]
  if beat + 4 < last_beat then
    local choices = ways_on[symbol]
    metro:schedule(beat + 4, "chords", beat + 4, choices[math.random(#choices)])
  end
end

function bass_line(beat)
  local on_the_bar = beat % 4 == 0
  local length = on_the_bar and 3 or 1
  bass:play(on_the_bar and root or root + 7, 0.8, metro:beats(length))
  if beat + length < last_beat then
    metro:schedule(beat + length, "bass_line", beat + length)
  end
end

local first = metro:next()
metro:schedule(first, "chords", first, "Cm7")

-- The bass player turns up in the middle of the second bar, and waits for the third.
metro:wait(first - metro.beat + 5.3)
local bar = metro:next()
metro:schedule(bar, "bass_line", bar)
