@version 1
@title "A // b"
@bpm 96 @meter 3/4 k1#m
@part One // first
@instrument gm:violin
@pan 3 c|h. | @cc+e 64 127 d @bpm+1 50 |
@voice
r|6 | e|w
@part
@percussion @channel 9 @bend -8192 @keypressure 1 2 @program 3 c2x4
