/* Tells ThreadSanitizer of the order that GLib keeps with futexes and atomics of its own, which it
 * cannot see. The linker's --wrap sends the program's calls here. */
#include <glib.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAPPED(name) extern __typeof__(name) __real_##name, __wrap_##name

WRAPPED(g_mutex_lock);
WRAPPED(g_mutex_unlock);
WRAPPED(g_cond_wait);
WRAPPED(g_idle_add_full);
WRAPPED(g_atomic_rc_box_release_full);
extern gboolean __real_g_once_init_enter(volatile void *),
    __wrap_g_once_init_enter(volatile void *);
extern void __real_g_once_init_leave(volatile void *, gsize),
    __wrap_g_once_init_leave(volatile void *, gsize);

void __wrap_g_mutex_lock(GMutex *mutex)
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

void __wrap_g_mutex_unlock(GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

void __wrap_g_cond_wait(GCond *cond, GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_cond_wait(cond, mutex);
    __tsan_acquire(mutex);
}

gboolean __wrap_g_once_init_enter(volatile void *location)
{
    gboolean is_first = __real_g_once_init_enter(location);
    __tsan_acquire((void *)location);
    return is_first;
}

void __wrap_g_once_init_leave(volatile void *location, gsize value)
{
    __tsan_release((void *)location);
    __real_g_once_init_leave(location, value);
}

typedef struct {
    GSourceFunc function;
    gpointer data;
    GDestroyNotify notify;
} Idle;

/* The address alone is known to be safe before the order has been told. */
static gboolean run_idle(gpointer data)
{
    __tsan_acquire(data);
    return ((Idle *)data)->function(((Idle *)data)->data);
}

static void end_idle(gpointer data)
{
    __tsan_acquire(data);
    g_autofree Idle *idle = data;
    if (idle->notify)
        idle->notify(idle->data);
}

guint __wrap_g_idle_add_full(gint priority, GSourceFunc function, gpointer data,
                             GDestroyNotify notify)
{
    Idle *idle = g_new(Idle, 1);
    *idle = (Idle){function, data, notify};
    __tsan_release(idle);
    return __real_g_idle_add_full(priority, run_idle, idle, end_idle);
}

static _Thread_local GDestroyNotify clearing;

static void clear_box(gpointer box)
{
    __tsan_acquire(box);
    if (clearing)
        clearing(box);
}

void __wrap_g_atomic_rc_box_release_full(gpointer box, GDestroyNotify clear)
{
    __tsan_release(box);
    clearing = clear;
    __real_g_atomic_rc_box_release_full(box, clear_box);
}
