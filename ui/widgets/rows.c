#include "widgets/rows.h"

struct _ChRows {
    GObject parent;
    guint count;
};

static GType get_item_type(GListModel *list)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *list)
{
    return CH_ROWS(list)->count;
}

static gpointer get_item(GListModel *list, guint position)
{
    return position < CH_ROWS(list)->count ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void init_list_model(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(ChRows, ch_rows, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, init_list_model))

static void ch_rows_class_init(ChRowsClass *class)
{
}

static void ch_rows_init(ChRows *self)
{
}

ChRows *ch_rows_new(void)
{
    return g_object_new(CH_TYPE_ROWS, NULL);
}

/* In two steps, or a selection would search all the new rows for its old one. */
void ch_rows_reset(ChRows *self, guint count)
{
    guint before = self->count;
    self->count = 0;
    g_list_model_items_changed(G_LIST_MODEL(self), 0, before, 0);
    self->count = count;
    g_list_model_items_changed(G_LIST_MODEL(self), 0, 0, count);
}
