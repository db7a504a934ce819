<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE score-timewise SYSTEM "timewise.dtd">
<score-timewise><movement-title>Rêve &eacute;</movement-title><part-list><score-part id="P1"/></part-list><measure number="0" implicit="yes"><part id="P1"><attributes><divisions>2</divisions><key><fifths>2</fifths></key><time><beats>2</beats><beat-type>4</beat-type></time><clef><sign>G</sign><line>2</line></clef></attributes><note><pitch><step>C</step><alter>0</alter><octave>4</octave></pitch><duration>2</duration></note></part></measure></score-timewise>
