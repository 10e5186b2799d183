/* What a server may never use, kept apart from what it does. Linux maps a program in pieces of
   64 KB, so whatever lies between running functions counts as resident too. */
SECTIONS {
  .text.optional : {
    /* First, since the compiler lets all crates share these, under any one's name. */
    *(.text.*raw_vec* .text.*RawVec*)
    *(.text.*sqlx_postgres*)
    *(.text.*rustls* .text.*webpki* .text.*mlkem* .text.*mldsa* .text.*25519* .text.*p384* .text.*p521*)
    *(.text.*reqwest* .text.*hyper*client* .text.*doctor*)
    *(.text.*openapi* .text.*utoipa*)
    *(.text.*gimli* .text.*addr2line* .text.*demangle* .text.*fmt..Debug*)
    *(.text.*serde_path_to_error* .text.*serde*private*content* .text.*slice*sort*)
    *(.text.*store*transfer* .text.*server*admin* .text.*crosslogin*operate*run*)
    *(.text.*lettre*transport* .text.*mail*smtp*)
  }
} INSERT AFTER .text;

SECTIONS {
  .rodata.optional : {
    *(.rodata.*25519* .rodata.*p384* .rodata.*p521* .rodata.*nistz256* .rodata.*encoding_rs*)
    *s2n*(.rodata) *25519*(.rodata)
  }
} INSERT AFTER .rodata;
