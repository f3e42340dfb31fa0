/* A capture that loads in the background. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_DOCUMENT_H
#define FRONTEND_VIEWER_MODEL_STORE_DOCUMENT_H

#include "frontend/viewer/model/store/recording.h"
#include "frontend/viewer/model/store/request.h"

typedef enum { DOCUMENT_LOADING, DOCUMENT_READY, DOCUMENT_FAILED } DocumentState;

typedef struct {
    Request request;
    bool is_live;
    Recording recording;
    _Atomic DocumentState state;
    _Atomic double progress;
    const Report *report; /* once ready */
    Error error;          /* once failed */

    /* Once it has a chunk, or has failed. */
    Hookup hookup;
    char **channels;
    uint32_t channel_count;
    Policy policy;
    Choice choice;

    /* The loading thread's own, until it has ended. */
    RequestOptions asked;
    Session session;
    atomic_bool cancelled;
    pthread_t thread;
} Document;

/* NULL if memory is short. */
Document *document_open(const Request *request, const Options *command_line);
void document_close(Document *document);
/* The last part of its path. */
const char *document_name(const Document *document);

#endif
