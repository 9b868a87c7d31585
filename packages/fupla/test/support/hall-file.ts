import { Buffer } from "node:buffer";
import { readFupla, writeFupla } from "@pcd-sdk/fupla";

/** A file in PG5's layout, with keys and a section that the model does not cover. */
export const HALL = `[FILEHEADER]
Version=529
CodePage=1252
MacroID=8
Unheard=of 
[BLOCK]
BlockSym=1
COBSupTime=50
PageDisabled=0
ConditinalFunction=0
ConditionalSymbol=
ConditionalValue=0
[PAGEDEF]
PageLen=1
[PAGE]
Name=Lüftung
Comment=a=b
PageID=4
PageColor=255
PageDisabled=0
[FBOX]
_BAND 7=
_FAN 3=
[_BAND 7]
Fam=sfupbina
Face=&&
Width=3
Stretch=1 9 1 1
In=_NB 
Out=_B 
Posi=20 10
[_FAN 3]
Fam=acme
Face=Fan
FacePosi=l
Width=12
Vers=2
In=En_EB Set_Point_I 
Out=>=_SB Y_F 
C=Add_Bio=6 
S=Rs_4R=7 Log_^D 
D=Tmp_F 
av0=c c1 =0 \\nabs 
av1=a Rs 2 %1p =20:35 {0..600,-1} 
av2=a Title %0T ="":"Hall: {1}" 
av3=bv Rs 0 %s =1 \\v Rs 1 %s 
uName=Fan1
aRef=2
Ref=Init
Picture=0 0 11 2
Posi=30 8
[HLINE]
H0=11 10 20)23 30)42 50
H1=12 10 20
H2=13 28 30
H3=16 10 28
[VLINE]
V0=28 13 16
[NETWORK]
N0=Bo 10 11)if 20 11
N1=Bi-f 20 12)o 10 12
N2=Bof 23 11)if 30 11
N3=Io 10 16)if 30 13
N4=Bof 42 11)i 50 11
N5=Fof 42 13
[COMMENT]
Text0=10 3-0 <b>Runs & stops</b>
[CONNS]
Conn0=10 11 2 34 8
Conn1=10 12 3 34 8
Conn2=10 16 4 34 3
Conn3=50 11 5 33 8
[EXTRAS]
Shape=round
[RESOURCES]
DBVersion=270340
DBCount=8
Format={ID}\t{FullName}\t{Type}\t{Expression}\t{ScopeID}\t{Size}\t{Comment}\t{Override}\t{Tags}\t{BlockID}\t{Hidden}
HSYM0=1\tMain\tCOB\t\t3\t-1\t\t\t\t-1\t0
HSYM1=2\tHall.Start\tI\t0\t1\t-1\tGreen button\t\tS_HMI\t-1\t0
HSYM2=3\tHall.Fault\tF\t\t2\t-1\t\t\t\t-1\t0
HSYM3=4\t\t\t  215\t3\t-1\t\t\t\t-1\t1
HSYM4=5\tHall.Fan\tO\t32\t1\t-1\t\t\t\t-1\t0
HSYM5=6\t\tO\t48\t3\t-1\t\t\t\t-1\t1
HSYM6=7\tHall.Table\tR\t[4] := 9\t1\t-1\t\t\t\t-1\t0
HSYM7=8\tHall.Greeting\tTEXT RAM\t\t1\t32\t\t\t\t-1\t0
[TEXTCONTENTS]
Count=3
TEXT0=8 Hall.Greeting.[size]\t32
TEXT1=8 Hall.Greeting.[format]\t0
TEXT2=8 Hall.Greeting.[0]\t"Hello"
`;

export const EXPORTED = `//IF:529 - CP:1252 - FV:V2.1.430 - ID:1
//begin of resources used ascii//
10\tPublic\tRoom#.Level\tR\t:= 600\t8\t\tIn tenths
11\tLocal\t\tConst\t50\t1\t\t
12\tExtern\tOutside\tR\t\t1\t\t
13\tPublic\tRoom#.Label\tRText\t\t1\t\t
//end of resources used ascii//
//begin of Text/DB resources//
Room#.Label.[size]\t16\tText size
Room#.Label.[format]\t0
Room#.Label.[0]\t"Level ",Room#.Level.04T
//end of Text/DB resources//


//begin of fupla page//
[PAGE]
Name=Room #
[FBOX]
_ISUB 5=
[_ISUB 5]
Fam=sfupinte
Face=-
Width=3
In=_I _I 
Out=_I 
Language=de
Posi=20 4
[NETWORK]
N0=Io 10 5)if 20 5
N1=Io 10 6)if 20 6
N2=Iof 23 5)i 30 5
[CONNS]
Conn0=10 5 12 34 8
Conn1=10 6 11 34 3
Conn2=30 5 10 33 8

//begin of fupla page//
[PAGE]
Name=Empty
`;

export const bytesOf = (text) => Buffer.from(text.replaceAll("\n", "\r\n"), "latin1");
export const read = (text, fileName = "Hall.fup") => readFupla(bytesOf(text), fileName);
export const written = (document) => Buffer.from(writeFupla(document)).toString("latin1").replaceAll("\r\n", "\n");
export const lineOf = (text, start) => text.split("\n").findIndex((line) => line.startsWith(start)) + 1;
export const pagesOf = (document) => document.blocks.flatMap((block) => block.pages);

/** A model without what it remembers of its file. */
export const plain = (model) =>
  JSON.parse(JSON.stringify(model, (key, value) => (["line", "source", "storage"].includes(key) ? undefined : value)));

export function editPage(document, edit) {
  const blocks = document.blocks.map((block) => ({
    ...block,
    pages: block.pages.map((page) => ({ ...page, ...edit(page) })),
  }));
  return { ...document, blocks };
}
