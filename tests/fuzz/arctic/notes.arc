out sum a; E is 9 * [ramp ~ 0.2 | 1 - ramp]; N(in p) causes [a += E; play(p, 0.5) @ -0.1]; R(in n) causes if n > 0 then [N(irnd(50)) | R(n - 1)]; [R(4); repeat(N(60), 3)] ~ 0.1 @ 1
