// The program starts at the last INSTRUCCIONES.
PROGRAMA
VARIABLES
   numeros: SEQ(NUM);
   total: NUM;
SUBPROGRAMAS
   FUNCION suma(SEQ(NUM) s) dev (NUM r)
   VARIABLES
      i: NUM;
   INSTRUCCIONES
      r, i = 0, 0;
      // `avance` must be smaller at each pass, which shows that the loop ends.
      mientras (i <= ultima_posicion(s)) hacer {avance: ultima_posicion(s) - i}
         r, i = r + s[i], i + 1;
      fmientras
      dev r;
   FFUNCION
INSTRUCCIONES
   numeros = [3, 1, 4, 1, 5];
   total = suma(numeros);
   // An assertion is checked as the program runs.
   { PARATODO(k:[0, 4], numeros[k] <= total) }
   mostrar(numeros, total);
