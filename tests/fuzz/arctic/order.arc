value a, b; sum s; b := a(0.5) ^ 2 + s; a := min(ramp, abs(-unit @ 1)); [s += a | do repeat(s += 1, forever) until not ramp < 0.5 | b(0.2)]
