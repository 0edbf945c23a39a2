/* Contours a generated grid with the installed C library, and no VTK.
 *
 *   cc contour.c $(pkg-config --cflags --libs coppice) -o contour && ./contour */
#include <Contour/cop_contour.h>
#include <Source/cop_source.h>

#include <inttypes.h>
#include <stdio.h>

int main(void) {
  cop_context context = {0};
  cop_forest shell = {0};
  cop_range_index *index = NULL;
  cop_mesh mesh = {0};

  const cop_source_options source = {
      .model = COP_SHELL, .levels = 7, .branch = 2, .roots = {8, 8, 8}};
  if (cop_source_generate(&context, &source, &shell) == COP_OK) {
    const cop_scalar value = {.field = cop_array_view(&shell.arrays[0])};
    const cop_contour_options options = {.isovalues = (const double[]){0}, .isovalue_count = 1};
    /* The first failure sticks in the context, and later calls then do nothing. */
    cop_range_index_create(&context, &shell.grid, &value, &index);
    const cop_contour_piece piece = {.grid = &shell.grid, .scalar = value, .index = index};
    cop_contour(&context, &piece, 1, &options, &mesh);
  }
  if (context.status == COP_OK) {
    printf("%" PRId64 " points, %" PRId64 " triangles\n", mesh.points.count,
           mesh.offsets.count - 1);
  } else {
    (void)fprintf(stderr, "%s\n", context.message);
  }

  cop_mesh_free(&mesh);
  cop_range_index_free(index);
  cop_forest_free(&shell);
  return context.status != COP_OK;
}
