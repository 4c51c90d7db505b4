#include "widgets/rows.h"

#include <math.h>

struct _ChRows {
    GObject parent;
    guint count;
    int *order, *positions;
    ChSorting sorting;
    int column, direction; /* that they are sorted by; the direction is 0 while they are not */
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

static void finalize(GObject *object)
{
    g_free(CH_ROWS(object)->order);
    g_free(CH_ROWS(object)->positions);
    G_OBJECT_CLASS(ch_rows_parent_class)->finalize(object);
}

static void ch_rows_class_init(ChRowsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ch_rows_init(ChRows *self)
{
}

ChRows *ch_rows_new(void)
{
    return g_object_new(CH_TYPE_ROWS, NULL);
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data)
{
    ChRows *self = data;
    double one = self->sorting.key(self->sorting.data, *(const int *)a, self->column);
    double other = self->sorting.key(self->sorting.data, *(const int *)b, self->column);
    return isnan(one) || isnan(other) ? !!isnan(one) - !!isnan(other)
                                      : self->direction * ((one > other) - (one < other));
}

static void put_in_order(ChRows *self)
{
    self->order = g_renew(int, self->order, self->count + 1);
    self->positions = g_renew(int, self->positions, self->count + 1);
    for (guint i = 0; i < self->count; i++)
        self->order[i] = (int)i;
    if (self->direction)
        g_qsort_with_data(self->order, (int)self->count, sizeof(int), compare_rows, self);
    for (guint i = 0; i < self->count; i++)
        self->positions[self->order[i]] = (int)i;
}

const int *ch_rows_order(ChRows *self)
{
    return self->order;
}

guint ch_rows_find(ChRows *self, int row)
{
    return (guint)self->positions[row];
}

static int name_column(gconstpointer rows, gconstpointer unused, gpointer index)
{
    ((ChRows *)rows)->column = GPOINTER_TO_INT(index);
    return 1;
}

/* GTK 4.8 does not say which heading was clicked, but it asks that column's sorter first. */
static void on_sorter_changed(ChRows *self, GtkSorterChange change, GtkSorter *sorter)
{
    self->direction = gtk_sorter_compare(sorter, self, sorter);
    if (self->count > 0)
        self->sorting.sorted(self->sorting.data);
}

void ch_rows_sort_by(ChRows *self, GtkColumnView *view, ChSorting sorting)
{
    self->sorting = sorting;
    g_signal_connect_object(gtk_column_view_get_sorter(view), "changed",
                            G_CALLBACK(on_sorter_changed), self, G_CONNECT_SWAPPED);
}

void ch_rows_add_column(GtkColumnViewColumn *column, int index)
{
    g_autoptr(GtkCustomSorter) sorter =
        gtk_custom_sorter_new(name_column, GINT_TO_POINTER(index), NULL);
    gtk_column_view_column_set_sorter(column, GTK_SORTER(sorter));
}

/* In two steps, or a selection would search all the new rows for its old one. */
void ch_rows_reset(ChRows *self, guint count)
{
    guint before = self->count;
    self->count = 0;
    g_list_model_items_changed(G_LIST_MODEL(self), 0, before, 0);
    self->count = count;
    put_in_order(self);
    g_list_model_items_changed(G_LIST_MODEL(self), 0, 0, count);
}
