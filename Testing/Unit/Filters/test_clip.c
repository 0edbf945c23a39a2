#include "testing.h"

#include "Tree/cop_clip.h"

typedef long double real;

static void turn(real p[3], int u, int v, real degrees) {
  const real angle = degrees * acosl(-1) / 180;
  const real turned = p[u] * cosl(angle) - p[v] * sinl(angle);
  p[v] = p[u] * sinl(angle) + p[v] * cosl(angle);
  p[u] = turned;
}

/* How far a point lies outside the surface. */
static real height_of(const cop_clip_options *clip, const real point[3]) {
  const double *d = clip->direction;
  const real norm = sqrtl((real)d[0] * d[0] + (real)d[1] * d[1] + (real)d[2] * d[2]);
  real p[3] = {point[0] - clip->origin[0], point[1] - clip->origin[1], point[2] - clip->origin[2]};
  if (clip->shape == COP_CLIP_PLANE) {
    return (p[0] * d[0] + p[1] * d[1] + p[2] * d[2]) / norm;
  }
  if (clip->shape == COP_CLIP_SPHERE) {
    return hypotl(hypotl(p[0], p[1]), p[2]) - clip->radius;
  }
  if (clip->shape == COP_CLIP_CYLINDER) {
    const real across = hypotl(p[1] * d[2] - p[2] * d[1], p[2] * d[0] - p[0] * d[2]);
    return hypotl(across, p[0] * d[1] - p[1] * d[0]) / norm - clip->radius;
  }
  turn(p, 0, 1, -clip->rotation[2]);
  turn(p, 1, 2, -clip->rotation[0]);
  turn(p, 2, 0, -clip->rotation[1]);
  real height = -INFINITY;
  for (int a = 0; a < 3; ++a) {
    height = fmaxl(height, fmaxl(clip->bounds[2 * a] - p[a], p[a] - clip->bounds[2 * a + 1]));
  }
  return height;
}

static bool is_kept(const cop_clip_options *clip, const fixture_node *node) {
  real centre[3];
  for (int a = 0; a < 3; ++a) {
    centre[a] = ((real)node->low[a] + node->high[a]) / 2;
  }
  return (height_of(clip, centre) > 1e-13) == clip->keep_outside;
}

/* Returns the number of leaves kept. */
static int check_side(const fixture *self, const cop_clip_options *clip) {
  cop_context context = {.threads = 1 + (int)self->spec.seed % 2};
  uint8_t *mask = NULL;
  (void)cop_clip(&context, &self->grid, clip, &mask, NULL);
  assert_ok(&context);
  struct {
    bool had_leaf, keeps_leaf, shown;
  } *facts = fixture_alloc(self->node_count, sizeof *facts);
  int kept = 0;
  for (int n = self->node_count - 1; n >= 0; --n) {
    const fixture_node *node = &self->nodes[n];
    if (node->visible && node->leaf) {
      facts[n].had_leaf = true;
      facts[n].keeps_leaf = is_kept(clip, node);
      kept += facts[n].keeps_leaf;
    }
    if (node->parent >= 0) {
      facts[node->parent].had_leaf |= facts[n].had_leaf;
      facts[node->parent].keeps_leaf |= facts[n].keeps_leaf;
    }
  }
  for (int n = 0; n < self->node_count; ++n) {
    const fixture_node *node = &self->nodes[n];
    facts[n].shown = !bit_at(mask, node->id) && (node->parent < 0 || facts[node->parent].shown);
    fixture_assert(self, !facts[n].had_leaf || facts[n].shown == facts[n].keeps_leaf);
    fixture_assert(self, !node->masked || !facts[n].shown);
  }
  free(facts);
  free(mask);
  return kept;
}

static int splits[COP_CLIP_CYLINDER + 1]; /* the clips that kept leaves on both sides */

static void check_both_sides(const fixture *self, cop_clip_options clip) {
  const int inside = check_side(self, &clip);
  clip.keep_outside = true;
  splits[clip.shape] += check_side(self, &clip) > 0 && inside > 0;
}

static void check_random_surfaces(const fixture *self) {
  uint64_t state = self->spec.seed;
  for (int shape = 0; shape <= COP_CLIP_CYLINDER; ++shape) {
    cop_clip_options clip = {.shape = (cop_clip_shape)shape, .radius = fixture_random(&state)};
    for (int a = 0; a < 3; ++a) {
      const double *faces = self->grid.lattice.coordinates[a];
      clip.origin[a] = faces[0] + fixture_random(&state) * (faces[self->spec.roots[a]] - faces[0]);
      clip.direction[a] = (fixture_random(&state) - 0.5) * (self->spec.seed % 2 ? 1e-200 : 1e200);
      clip.rotation[a] = 720 * fixture_random(&state) - 360;
      clip.bounds[2 * a] = -fixture_random(&state);
      clip.bounds[2 * a + 1] = fixture_random(&state);
    }
    check_both_sides(self, clip);
  }
}

TEST(given_any_grid_and_surface_when_clipped_expect_the_leaves_whose_centres_are_on_that_side) {
  fixture_for_each(check_random_surfaces);
  for (int shape = 0; shape <= COP_CLIP_CYLINDER; ++shape) {
    assert_true(splits[shape] > fixture_count() / 2);
  }
}

static void check_surfaces_through_centres(const fixture *self) {
  if (self->node_count == 0 || self->spec.shape == SHAPE_CORNER) {
    return; /* the deepest leaves are closer than the oracle's tolerance */
  }
  const fixture_node *node = &self->nodes[self->node_count / 2];
  cop_clip_options clip = {.direction = {1, 1, 0}, .rotation = {180, 0, 90}};
  for (int a = 0; a < 3; ++a) {
    clip.origin[a] = (node->low[a] + node->high[a]) / 2;
    clip.radius = fmax(clip.radius, fabs(node->high[a] - node->low[a]));
  }
  clip.bounds[1] = clip.bounds[3] = clip.radius; /* and flat along Z */
  for (int shape = 0; shape <= COP_CLIP_CYLINDER; ++shape) {
    clip.shape = (cop_clip_shape)shape;
    check_both_sides(self, clip);
  }
}

TEST(given_centres_on_the_surface_when_clipped_expect_them_inside) {
  fixture_for_each(check_surfaces_through_centres);
}

/* The refined nodes that have corners on both sides. */
static int64_t count_cut(const fixture *self, const cop_clip_options *clip) {
  int64_t cut = 0;
  for (int n = 0; n < self->node_count; ++n) {
    const fixture_node *node = &self->nodes[n];
    int inside = 0;
    for (int corner = 0; !node->leaf && corner < 8; ++corner) {
      real point[3];
      for (int a = 0; a < 3; ++a) {
        point[a] = corner >> a & 1 ? node->high[a] : node->low[a];
      }
      inside += height_of(clip, point) < 0;
    }
    cut += inside % 8 != 0;
  }
  return cut;
}

static int64_t visits_of(const fixture *self, const cop_clip_options *clip) {
  cop_context context = {0};
  uint8_t *mask = NULL;
  int64_t visits = -1;
  (void)cop_clip(&context, &self->grid, clip, &mask, &visits);
  assert_ok(&context);
  free(mask);
  return visits;
}

TEST(given_a_full_grid_when_clipped_expect_visits_to_follow_the_nodes_that_are_cut) {
  fixture *self = fixture_from_spec(&(fixture_spec){
      .name = "deep", .roots = {2, 2, 2}, .branch = 2, .levels = 6, .shape = SHAPE_FULL});
  const double *x = self->grid.lattice.coordinates[0];
  const double width = x[2] - x[0];
  cop_clip_options clip = {.direction = {1, 0.3, -0.2},
                           .radius = width / 5,
                           .bounds = {0, width / 3, 0, width / 4, 0, width / 5},
                           .rotation = {10, 20, 30}};
  for (int a = 0; a < 3; ++a) {
    clip.origin[a] = self->grid.lattice.coordinates[a][1] + 0.01;
  }
  for (int trial = 0; trial < 8; ++trial) {
    clip.shape = (cop_clip_shape)(trial / 2);
    clip.keep_outside = trial % 2;
    const int64_t children = 8 * count_cut(self, &clip);
    assert_in_range(visits_of(self, &clip), children / 2, 5 * children / 2);
    assert_true(5 * children / 2 < self->node_count / 3);
  }
  clip = (cop_clip_options){.origin = {x[1]}, .direction = {1}};
  assert_int_equal(visits_of(self, &clip), self->grid.tree_count);
  fixture_free(self);
}

TEST(given_no_real_surface_when_clipped_expect_an_error_that_names_the_setting) {
  const struct {
    cop_clip_options clip;
    const char *words;
  } cases[] = {
      {{.shape = COP_CLIP_PLANE}, "plane's normal is (0, 0, 0)"},
      {{.direction = {1, NAN}}, "plane's normal is (1, nan, 0)"},
      {{.direction = {1}, .origin = {INFINITY}}, "plane's origin is (inf, 0, 0)"},
      {{.shape = COP_CLIP_SPHERE, .radius = -1}, "sphere's radius is -1"},
      {{.shape = COP_CLIP_CYLINDER, .direction = {1}, .radius = NAN}, "cylinder's radius is nan"},
      {{.shape = COP_CLIP_CYLINDER, .radius = 1}, "cylinder's axis is (0, 0, 0)"},
      {{.shape = COP_CLIP_BOX, .rotation = {NAN}}, "box's rotation"},
      {{.shape = COP_CLIP_BOX, .bounds = {0, 1, 2, 1}}, "Y bounds are 2 to 1"},
      {{.shape = (cop_clip_shape)4}, "no clip shape 4"},
  };
  fixture *self = fixture_named("full");
  for (size_t c = 0; c < sizeof cases / sizeof *cases; ++c) {
    cop_context context = {0};
    uint8_t *mask = NULL;
    (void)cop_clip(&context, &self->grid, &cases[c].clip, &mask, NULL);
    assert_failed(&context, COP_BAD_INPUT, cases[c].words);
    assert_null(mask);
  }
  fixture_free(self);
}

TEST(given_children_beyond_their_tree_when_clipped_expect_an_error) {
  const double faces[2] = {0, 1};
  const cop_tree tree = {.node_count = 3, .elder = (uint32_t[]){1, 7}, .elder_count = 2};
  const cop_grid grid = {.lattice = {2, {2, 1, 1}, {faces, faces, faces}, false},
                         .trees = &tree,
                         .tree_count = 1,
                         .id_count = 3};
  cop_context context = {0};
  uint8_t *mask = NULL;
  (void)cop_clip(&context, &grid, &(cop_clip_options){.origin = {0.3}, .direction = {1}}, &mask,
                 NULL);
  assert_failed(&context, COP_BAD_INPUT, "Tree 0");
  assert_null(mask);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_any_grid_and_surface_when_clipped_expect_the_leaves_whose_centres_are_on_that_side),
      cmocka_unit_test(given_centres_on_the_surface_when_clipped_expect_them_inside),
      cmocka_unit_test(
          given_a_full_grid_when_clipped_expect_visits_to_follow_the_nodes_that_are_cut),
      cmocka_unit_test(given_no_real_surface_when_clipped_expect_an_error_that_names_the_setting),
      cmocka_unit_test(given_children_beyond_their_tree_when_clipped_expect_an_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
