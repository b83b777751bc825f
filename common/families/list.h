#pragma once

// The one list of families. Each word is a namespace, in which every layer finds that family's part. Add to the
// end: the order gives the models their PPD file names.
#define BURIN_FAMILIES(EACH)                                                                                       \
    EACH(uls) EACH(g3v8) EACH(lasersaur) EACH(gcc) EACH(ioline) EACH(grbl) EACH(epilog) EACH(ruida) EACH(hpgl)
