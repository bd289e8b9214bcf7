/* Sets aside the code that a plain run from DOT to SVG does not need, so that it is not paged in.
   The patterns match mangled names. One that is missing or stale only costs memory. */
SECTIONS {
  .text.rare : {
    /* Fonts */
    *(.text.*harfrust* .text.*read_fonts* .text.*skrifa* .text.*fontdb* .text.*fontconfig*)
    /* Bitmaps and PDF */
    *(.text.*graphics* .text.*usvg* .text.*resvg* .text.*svgtypes* .text.*roxmltree* .text.*tiny_skia*)
    *(.text.*filtra* .text.*fearless_simd* .text.*subsetter* .text.*pdf_writer*)
    *(.text.*webp* .text.*jpeg* .text.*png* .text.*flate* .text.*zlib* .text.*miniz*)
    /* GraphML, completions and backtraces */
    *(.text.*graphml* .text.*quick_xml* .text.*clap_complete* .text.*backtrace_rs* .text.*demangle*)
    /* The other engines */
    *(.text.*sketch* .text.*lattice* .text.*layout*force* .text.*circular* .text.*spade* .text.*robust*)
    *(.text.*layout*grid* .text.*layout*partition* .text.*layered*aspect* .text.*route*ortho[0-9.]*)
  }
} INSERT BEFORE .text;
