/* Has LeakSanitizer count only what the body of a test takes: GLib leaks the names of the folders
 * that it makes for each. The linker's --wrap sends the program's calls here. */
#include <glib.h>

void __lsan_disable(void);
void __lsan_enable(void);

extern __typeof__(g_test_run) __real_g_test_run, __wrap_g_test_run;
extern __typeof__(g_test_add_func) __wrap_g_test_add_func;
extern __typeof__(g_test_add_data_func) __wrap_g_test_add_data_func;

typedef struct {
    GTestFunc plain;
    GTestDataFunc with_data;
    gconstpointer data;
} Body;

static void run_body(gconstpointer data)
{
    const Body *body = data;
    __lsan_enable();
    if (body->plain)
        body->plain();
    else
        body->with_data(body->data);
    __lsan_disable();
}

void __wrap_g_test_add_func(const char *path, GTestFunc function)
{
    g_test_add_data_func_full(path, g_memdup2(&(Body){function}, sizeof(Body)), run_body, g_free);
}

void __wrap_g_test_add_data_func(const char *path, gconstpointer data, GTestDataFunc function)
{
    g_test_add_data_func_full(path, g_memdup2(&(Body){NULL, function, data}, sizeof(Body)),
                              run_body, g_free);
}

int __wrap_g_test_run(void)
{
    __lsan_disable();
    int status = __real_g_test_run();
    __lsan_enable();
    return status;
}
