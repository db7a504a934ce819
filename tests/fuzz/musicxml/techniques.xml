<score-partwise><part-list><part-group type="start" number="1"><group-symbol>bracket</group-symbol></part-group>
<score-part id="G"><part-name>Guitar</part-name></score-part><score-part id="V"><part-name>Violin</part-name></score-part>
<part-group type="stop" number="1"/></part-list>
<part id="G"><measure number="1"><attributes><divisions>2</divisions><time><beats>2</beats><beat-type>4</beat-type></time><staves>2</staves>
<clef number="2"><sign>TAB</sign></clef><staff-details number="2"><staff-lines>6</staff-lines><staff-tuning line="1"><tuning-step>D</tuning-step><tuning-octave>2</tuning-octave></staff-tuning><capo>2</capo></staff-details></attributes>
<direction><direction-type><words>Allegro, p dolce</words></direction-type></direction>
<harmony><root><root-step>D</root-step></root><kind>dominant</kind><degree><degree-value>9</degree-value><degree-alter>-1</degree-alter><degree-type>add</degree-type></degree></harmony>
<note><pitch><step>D</step><octave>4</octave></pitch><duration>2</duration><notations><slide type="start"/></notations></note>
<note><pitch><step>G</step><octave>4</octave></pitch><duration>2</duration><notations><slide type="stop"/></notations></note>
<backup><duration>4</duration></backup>
<note><pitch><step>D</step><octave>4</octave></pitch><duration>4</duration><voice>5</voice><staff>2</staff><notations><technical><fingering>1</fingering><string>3</string><fret>7</fret><bend><bend-alter>2</bend-alter><release/></bend></technical></notations></note>
</measure><measure number="2"><attributes><measure-style><beat-repeat type="start"/></measure-style></attributes>
<direction><direction-type><words>P.M.</words></direction-type></direction>
<note><rest/><duration>2</duration></note>
<note><pitch><step>B</step><octave>4</octave></pitch><duration>2</duration><notehead>slash</notehead></note>
</measure><measure number="3"><attributes><measure-style><multiple-rest>2</multiple-rest></measure-style></attributes>
<note><rest/><duration>4</duration></note>
</measure></part>
<part id="V"><measure number="1"><attributes><divisions>2</divisions><time><beats>6</beats><beat-type>8</beat-type></time>
<transpose><chromatic>0</chromatic><double/></transpose></attributes>
<direction><direction-type><words>con sord. cresc.</words></direction-type></direction>
<note><pitch><step>A</step><octave>3</octave></pitch><duration>3</duration><notations><articulations><staccato/></articulations></notations></note>
<note><chord/><pitch><step>D</step><octave>4</octave></pitch><duration>3</duration><notehead>diamond</notehead></note>
<note><pitch><step>E</step><octave>4</octave></pitch><duration>3</duration><notations><glissando type="start"/></notations></note>
</measure><measure number="2">
<direction><direction-type><words>simile, riten.</words></direction-type></direction>
<note><pitch><step>E</step><octave>5</octave></pitch><duration>6</duration><notations><glissando type="stop"/></notations></note>
<direction><direction-type><words>Play 3 times</words></direction-type></direction>
<barline><repeat direction="backward"/></barline></measure><measure number="3">
<direction><direction-type><words>Trio</words></direction-type></direction>
<note><pitch><step>A</step><octave>4</octave></pitch><duration>6</duration></note>
</measure><measure number="4">
<note><pitch><step>A</step><octave>4</octave></pitch><duration>6</duration></note>
<direction><direction-type><words>Menuetto D.C.</words></direction-type></direction>
</measure></part></score-partwise>
