/* The page that a window shows before it has a model. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_WELCOME (ch_welcome_get_type())
G_DECLARE_FINAL_TYPE(ChWelcome, ch_welcome, CH, WELCOME, AdwBin)

/* Starts to draw the pictures of the examples. */
void ch_welcome_bind(ChWelcome *self, ChDocument *document);
