/* A capture that loads in the background. */
#ifndef FRONTEND_VIEWER_MODEL_DOCUMENT_H
#define FRONTEND_VIEWER_MODEL_DOCUMENT_H

#include "frontend/cli/commands.h"
#include "frontend/viewer/model/recording.h"

#include <limits.h>

typedef enum { DOCUMENT_LOADING, DOCUMENT_READY, DOCUMENT_FAILED } DocumentState;

typedef struct {
    char path[PATH_MAX];
    Options options;
    Recording recording;
    _Atomic DocumentState state;
    _Atomic double progress;
    const Report *report; /* once ready */
    Error error;          /* once failed */

    Session session;
    atomic_bool cancelled;
    pthread_t thread;
} Document;

/* NULL if memory is short. */
Document *document_open(const Options *options, const char *path);
void document_close(Document *document);

#endif
