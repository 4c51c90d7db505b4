/* The sensors of a test, laid on a model. */
#pragma once

#include "analysis/test_data.h"
#include "base/complexes.h"
#include "mesh/nearest.h"
#include "model/mesh_join.h"

typedef struct {
    int id;     /* of its point in the test */
    ChVec3 own; /* its direction in the test's axes */
    ChVec3 direction;
    ChFoot foot; /* on the model */
    double gap;  /* to there */
} ChSensor;

/* A test's points are scaled, and then moved. */
typedef struct {
    double scale;
    ChTransform transform;
} ChAlignment;

typedef struct {
    const ChMesh *mesh;
    ChAlignment alignment;
    GArray *list; /* ChSensor */
    int mode_count;
    double complex *shapes; /* [mode_count × sensors] as measured */
    int strays;             /* points that lie too far from the model, and are left out */
} ChSensors;

/* One for each direction in which a point moves in any mode. */
ChSensors *ch_sensors_new(const ChTest *test, const ChMesh *mesh, const ChNearest *nearest,
                          ChAlignment alignment);
void ch_sensors_free(ChSensors *sensors);

/* FALSE if the test has no such point, or it is too far from the model. */
gboolean ch_sensor_place(const ChTest *test, const ChNearest *nearest, ChAlignment alignment,
                         double reach, ChSensor *sensor);

/* How far from a mesh a point may lie. */
double ch_sensors_reach(const ChMesh *mesh);

double complex ch_sensor_read(const ChSensor *sensor, const ChMesh *mesh,
                              const ChResultField *field);
int ch_sensor_find_node(const ChSensor *sensor, const ChMesh *mesh);

/* [steps × sensors] */
double complex *ch_sensors_dup_readings(const ChSensors *sensors, const ChResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSensors, ch_sensors_free)
