// Sorts a sequence and searches it. Assertions say what each step achieves, and each loop's
// progress expression shows that it ends. Break a line on purpose, and one of them will tell.
PROGRAMA
VARIABLES
   datos: SEQ(NUM);
   cambios, posicion: NUM;
   encontrado: LOG;

SUBPROGRAMAS
   // P has no division. This is the quotient and remainder by repeated subtraction.
   FUNCION dividir(NUM dividendo, NUM divisor) dev (NUM cociente, NUM resto)
   INSTRUCCIONES
      { dividendo >= 0 && divisor > 0 }
      cociente, resto = 0, dividendo;
      mientras (resto >= divisor) hacer {avance: resto}
         cociente, resto = cociente + 1, resto - divisor;
      fmientras
      { cociente * divisor + resto == dividendo && resto < divisor }
      dev cociente, resto;
   FFUNCION

   FUNCION suma(SEQ(NUM) s) dev (NUM total)
   VARIABLES
      i: NUM;
   INSTRUCCIONES
      total, i = 0, 0;
      mientras (i <= ultima_posicion(s)) hacer {avance: ultima_posicion(s) - i}
         total, i = total + s[i], i + 1;
      fmientras
      dev total;
   FFUNCION

   // Insertion sort. A procedure's parameters are the caller's variables.
   PROCEDIMIENTO ordenar(SEQ(NUM) s, NUM intercambios)
   VARIABLES
      i, j, suma_inicial: NUM;
   INSTRUCCIONES
      i, intercambios, suma_inicial = 1, 0, suma(s);
      mientras (i <= ultima_posicion(s)) hacer {avance: ultima_posicion(s) - i}
         { PARATODO(k:[1, i - 1], s[k - 1] <= s[k]) }
         j = i;
         // `&&` evaluates both sides, so `j > 0 && s[j - 1] > s[j]` would read s[-1].
         mientras (j > 0) hacer {avance: j}
            si (s[j - 1] <= s[j]) entonces
               ruptura;
            fsi
            s[j - 1], s[j], j = s[j], s[j - 1], j - 1;
            intercambios = intercambios + 1;
         fmientras
         i = i + 1;
      fmientras
      { PARATODO(k:[1, ultima_posicion(s)], s[k - 1] <= s[k]) && suma(s) == suma_inicial }
   FPROCEDIMIENTO

   // Binary search: whether `x` is in `s`, and where it is or would go.
   FUNCION buscar(SEQ(NUM) s, NUM x) dev (LOG esta, NUM lugar)
   VARIABLES
      bajo, alto, medio, sobra: NUM;
   INSTRUCCIONES
      bajo, alto = 0, ultima_posicion(s);
      mientras (bajo <= alto) hacer {avance: alto - bajo}
         medio, sobra = dividir(bajo + alto, 2);
         si (s[medio] == x) entonces
            dev T, medio;
         fsi
         si (s[medio] < x) entonces
            bajo = medio + 1;
         sino
            alto = medio - 1;
         fsi
      fmientras
      { !EXISTE(k:[0, ultima_posicion(s)], s[k] == x) }
      dev F, bajo;
   FFUNCION

INSTRUCCIONES
   datos = [31, -4, 15, 9, 26, 5, 35, 8];
   ordenar(datos, cambios);
   mostrar(datos, cambios);

   encontrado, posicion = buscar(datos, 26);
   mostrar(encontrado, posicion, datos[posicion]);

   encontrado, posicion = buscar(datos, 10);
   mostrar(encontrado, posicion);
