/** A source that uses most of the language, untidily. */
export const SAMPLE = `; Lüftung
$group Halle
Tür equ i 3 ;Kontakt
Zähler   pequ r [2] := 1, 2
$endgroup
Takt macro  bit,   op, n
flanke lequ f
  sth bit
  dyn flanke
$ifnb <op>
  jr l  weiter
  op Halle.Zähler[n]
$endif
weiter: endm
$skip
  sth   free "text
$endskip
text 10 "Tür  offen;<13>",
   Halle.Tür.04T
db 11 [3] 1,   2,
   3
dbx 2
@2: 7
edbx
cob 0
0
Oben: Takt(Halle.Tür,  ;;Eingang
   inc  ,
   1)
  tfr r 1
 db 11
    k   2 ; Stelle
  ld t 1
  t#5s
  jr   z Oben
$init
 set o 32
$endinit
ecob
`;
