in x; value a := 0.01; Part(in p, in v) causes [out level := [ramp ~ (a / dur) | v * x]]
