/* What reading, checking and solving have found. Clicking a message lights up its place. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_MESSAGE_LIST (ch_message_list_get_type())
G_DECLARE_FINAL_TYPE(ChMessageList, ch_message_list, CH, MESSAGE_LIST, AdwBin)

/* The title of `page` counts the warnings and errors. */
void ch_message_list_bind(ChMessageList *self, ChDocument *document, GtkStackPage *page);
