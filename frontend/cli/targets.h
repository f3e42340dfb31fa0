/* The part of deliver_check() that must wait until the module is open. */
#ifndef FRONTEND_CLI_TARGETS_H
#define FRONTEND_CLI_TARGETS_H

#include "frontend/cli/options.h"

bool deliver_check_module(const Options *options, const Module *module, Error *error);

#endif
