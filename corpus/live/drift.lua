-- Two playheads on one score. The second hurries until it is a sixteenth ahead and locks there;
-- later it drags until the two are together again.

local figure = smuck.score("a4|s|mf c5 e b4 d5 a4 e5 c")
local steady = playhead(figure, {loop = true, instrument = "gm:marimba", pan = -0.7})
local drifter = playhead(figure, {loop = true, instrument = "gm:marimba", pan = 0.7})
local beat = minute / steady.bpm

local function drift(by, over)
  drifter.rate = 1 + by / over
  wait(over * beat)
  drifter.rate = 1
end

steady:play()
drifter:play()
wait(4 * beat)
drift(1 / 4, 8)
wait(8 * beat)
drift(-1 / 4, 8)
wait(4 * beat)
steady:stop()
drifter:stop()
