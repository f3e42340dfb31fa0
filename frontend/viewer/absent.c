/* Stands in for the window in a build without SDL. */
#include "frontend/cli/commands.h"

int command_view(Options *options) {
    return complain(
        "this build has no window (it was made with SDL=0); 'panelscope replay %s --png FILE' draws the screen",
        options->subject ? options->subject : "TRACE");
}
