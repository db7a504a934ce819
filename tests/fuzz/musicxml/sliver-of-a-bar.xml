<score-partwise><part-list><score-part id="P0"><part-name>Violin</part-name></score-part><score-part id="P1"></score-part></part-list>
<part id="P0">
<measure number="1"><attributes><divisions>999999937</divisions><key><fifths>2</fifths></key><time><beats>2</beats><beat-type>4</beat-type></time><clef><sign>G</sign><line>2</line></clef></attributes><barline location="left"><repeat direction="forward"/></barline><direction placement="above"><repeat direction="forward"/><direction-type><segno/></direction-type></direction><note><pitch><step>C</step><alter>0</alter><octave>4</octave></pitch><duration>4</duration><tie type="start"/><lyric number="3"><syllabic>begin</syllabic><text>la</text></lyric></note></measure>
<measure number="2"><barline location="left"><ending number="1, 2" type="start"/></barline><note><pitch><step>C</step><alter>0</alter><octave>4</octave></pitch><duration>4<ending number="3" type="discontinue"/></duration><tie type="stop"/></note><barline location="right"><ending number="1" type="stop"/><repeat direction="backward" times="3"/></barline></measure>
<measure number="3"><barline location="lrit"><ending number="3" type="start"/></barline><direction placement="above"><direction-type><words>To Coda</words></direction-type><direction-type><words>To Coda</words></direction-type></direction><barline location="right"></barline></measure>
<measure number="3"><note><pitch><step>C</step><alter>0</alter><octave>4</octave></pitch><duration>4</duration></note><direction placement="above"><direction-type><words>Fine</words></direction-type></direction><direction placement="above"><direction-type><words>D.S. al Coda</words></direction-type></direction><barline location="right"><bar-style>light-heavy</bar-style><fermata/></barline></measure>
<measure number="5"><direction placement="above"></direction><sound dacapo="yes" time-only="1"/></measure>
</part>
<part id="P1">
<measure number="1"><attributes><divisions>2</divisions><key><fifths>2</fifths></key><time><beats>2</beats><beat-type>4</beat-type></time><clef><sign>G</sign><line>2</line></clef></attributes><note><rest measure="yes"/><duration>-1</duration></note></measure>
</part>
</score-partwise>
