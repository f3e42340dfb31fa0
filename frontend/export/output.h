/* The old place of emu/present/output.h. */
#include "emu/present/output.h"
