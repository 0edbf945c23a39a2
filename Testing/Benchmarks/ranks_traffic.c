/* Worker: counts what the ranks send, and how evenly they end up loaded.
 *
 *   ranks_traffic LEVELS ROOTS   Shell, from one rank: redistribute, then contour with normals
 *   ranks_traffic big            one letter of more than 2 GiB from rank 0 to rank 1 */
#include "Contour/cop_contour.h"
#include "Grid/cop_collective.h"
#include "Parallel/cop_halo.h"
#include "Parallel/cop_redistribute.h"
#include "Source/cop_source.h"

#include <inttypes.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

/* Prints the largest and the sum of the ranks' values. */
static void put(cop_context *context, const char *name, int64_t value) {
  int64_t most = value;
  (void)cop_reduce_integers(context, &most, 1, COP_REDUCE_MAX);
  (void)cop_reduce_integers(context, &value, 1, COP_REDUCE_SUM);
  if (cop_rank(context) == 0) {
    (void)printf("\"%s\": {\"most\": %" PRId64 ", \"sum\": %" PRId64 "}, ", name, most, value);
  }
}

static cop_forest spread_shell(cop_context *context, int levels, int roots) {
  cop_forest whole = {0};
  cop_forest mine;
  cop_redistribute_report report;
  if (cop_rank(context) == 0) {
    const cop_source_options options = {
        .levels = levels, .branch = 2, .roots = {roots, roots, roots}};
    (void)cop_source_generate(context, &options, &whole);
  }
  const cop_field field = whole.arrays ? cop_array_view(whole.arrays) : (cop_field){0};
  const cop_piece piece = {&whole.grid, &field, whole.array_count};
  (void)cop_redistribute(context, &piece, 1, &(cop_redistribute_options){0}, &mine, &report);
  cop_forest_free(&whole);
  return mine;
}

static int64_t contour(cop_context *context, const cop_forest *mine) {
  static const double zero = 0;
  const cop_field field = cop_array_view(mine->arrays);
  cop_halo halo;
  cop_mesh mesh;
  cop_range_index *indexes[2];
  if (cop_halo_exchange(context, &(cop_piece){&mine->grid, &field, 1}, 1, &halo)) {
    return 0;
  }
  cop_contour_piece pieces[2] = {
      {halo.own_grids, .scalar.field = field},
      {&halo.forest.grid, .scalar.field = cop_array_view(halo.forest.arrays), .ranks = halo.ranks}};
  for (int p = 0; p < 2; ++p) {
    (void)cop_range_index_create(context, pieces[p].grid, &pieces[p].scalar, &indexes[p]);
    pieces[p].index = indexes[p];
  }
  (void)cop_contour(context, pieces, 2, &(cop_contour_options){&zero, 1, .normals = true}, &mesh);
  const int64_t triangles = mesh.connectivity.count / 3;
  cop_mesh_free(&mesh);
  cop_range_index_free(indexes[0]);
  cop_range_index_free(indexes[1]);
  cop_halo_free(&halo);
  return triangles;
}

static void count_traffic(cop_context *context, int levels, int roots) {
  cop_forest mine = spread_shell(context, levels, roots);
  const cop_traffic before = cop_comm_traffic(context->comm);
  const int64_t triangles = cop_ok(context) ? contour(context, &mine) : 0;
  const cop_traffic after = cop_comm_traffic(context->comm);
  put(context, "cells", mine.grid.id_count);
  put(context, "triangles", triangles);
  put(context, "bytes", after.bytes - before.bytes);
  put(context, "messages", after.messages - before.messages);
  put(context, "collectives", after.collectives - before.collectives);
  cop_forest_free(&mine);
}

static void send_big_letter(cop_context *context) {
  const int64_t words = ((int64_t)1 << 28) + 12345;
  cop_mail mail = {0};
  cop_letter *letter = cop_rank(context) == 0 ? cop_mail_to(context, &mail, 1) : NULL;
  int64_t *sent = letter ? cop_letter_write(context, letter, NULL, 8 * words) : NULL;
  for (int64_t i = 0; sent && i < words; ++i) {
    sent[i] = i;
  }
  int64_t right = 0;
  if (cop_exchange(context, &mail) && mail.count > 0) {
    for (int64_t i = 0; i < mail.letters->size / 8; ++i) {
      right += ((const int64_t *)mail.letters->data)[i] == i;
    }
  }
  put(context, "sent", sent ? 8 * words : 0);
  put(context, "arrived", 8 * right);
  cop_mail_free(&mail);
}

int main(int argc, char **argv) {
  cop_context context = {.threads = 1};
  cop_comm *comm = NULL;
  MPI_Init(&argc, &argv);
  (void)cop_comm_create(&context, MPI_Comm_c2f(MPI_COMM_WORLD), &comm);
  context.comm = comm;
  const bool speaks = cop_rank(&context) == 0;
  (void)fputs(speaks ? "FIGURES {" : "", stdout);
  if (argc == 3) {
    count_traffic(&context, (int)strtol(argv[1], NULL, 10), (int)strtol(argv[2], NULL, 10));
  } else {
    send_big_letter(&context);
  }
  if (speaks) {
    (void)printf("\"ranks\": %d}\n%s", cop_rank_count(&context), context.message);
  }
  cop_comm_free(comm);
  MPI_Finalize();
  return context.status != COP_OK;
}
