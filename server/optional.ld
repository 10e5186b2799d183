/* Code that a server may never run, kept apart from the code that it does. Linux maps a program in
   pieces of 64 KB, so whatever lies between running functions counts as resident too. */
SECTIONS {
  .text.optional : {
    *(.text.*sqlx_postgres*)
    *(.text.*rustls* .text.*webpki* .text.*mlkem* .text.*mldsa* .text.*25519* .text.*p384* .text.*p521*)
    *(.text.*lettre*transport* .text.*mail*smtp*)
    *(.text.*reqwest* .text.*hyper*client* .text.*doctor*)
    *(.text.*openapi* .text.*utoipa*)
    *(.text.*server*admin* .text.*store*transfer*)
    *(.text.*fmt..Debug* .text.*serde_path_to_error* .text.*gimli* .text.*addr2line*)
  }
} INSERT AFTER .text;
