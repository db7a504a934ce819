// A random walk on a pentatonic scale that slows as it goes, over open fifths. Try another --seed.
//   smuck play corpus/arctic/wander.arc --seed 3
Pitch(in degree) is
    if degree >= 5 then 12 + Pitch(degree - 5) else 62 + 2 * degree + (degree > 2);

Walk(in degree, in left) causes
    if left > 0 then [
        play(Pitch(degree), 0.45 + irnd(4) / 10) |
        Walk(min(max(degree + irnd(5) - 2, 0), 10), left - 1) ~ 1.02
    ] else play(74, 0.5) ~ 6;

Fifth(in root) causes [play(root, 0.45); play(root + 7, 0.4)];

Walk(5, 48) ~ 0.14;
[Fifth(50) | Fifth(47) | Fifth(43) | Fifth(50)] ~ 3.3;
