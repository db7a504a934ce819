out y, z; in x := 1; y := do z := (sin(2) + ramp) ~ 3 until z > 1.5 or x = 2 then (unit * z(time)) ~ (3 - time);
