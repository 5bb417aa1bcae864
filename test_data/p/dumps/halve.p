VARIABLES s: SEQ(LOG);
SUBPROGRAMAS
   FUNCION f(NUM a) dev (NUM r)
   VARIABLES i: NUM;
   INSTRUCCIONES
      mientras a > 0 hacer {avance: a} ruptura; fmientras
      dev -a;
   FFUNCION
INSTRUCCIONES
   { EXISTE(k:[0, f(1)], !s[k]) } // never
