-- A score that chooses its own way. Each time that the call has been played, the playhead goes on
-- the same sample to one of two answers, and after the fourth answer to the ending.

local call = "c5|q|mf d e g"
local answers = {"a5|e|p g e g a|h", "e5|q.|f d|e c|q a4"}
local ending = "c4:e:g:c5|w|mf"

local head = playhead(table.concat({call, answers[1], answers[2], ending}, " | "))
local answered = 0

local function go_on()
  answered = answered + 1
  head:seek(answered < 4 and "m1" or "m4")
end

head:at("m2", function() head:seek(math.random(2) == 1 and "m2" or "m3") end)
head:at("m3", go_on)
head:at("m4", go_on)
head:play()
