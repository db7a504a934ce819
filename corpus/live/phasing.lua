-- Three pulses drift in and out of step, after the example in Wang and Cook, "On-the-fly
-- Programming". They join at odd moments, and `sync` puts each on the first one's grid.

local grid = 300 * ms

local function pulse(pitch, pan, period, count)
  local bell = instrument("sine")
  bell.pan = pan
  for _ = 1, count do
    bell:play(pitch, 0.5, 60 * ms)
    wait(period)
  end
end

spork(pulse, "E5", -1, grid, 48)

wait(1 * second)
sync(grid)
spork(pulse, "B4", 0, 400 * ms, 33)

wait(1.3 * second)
sync(grid, 150 * ms)
spork(pulse, "G5", 1, 500 * ms, 23)
