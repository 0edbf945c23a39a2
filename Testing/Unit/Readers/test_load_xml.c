/* The layouts of .htg and .phtg files, their ordinary variations, and their faults. */
#include "sample_checks.h"

#include <limits.h>
#include <locale.h>
#include <math.h>
#include <sys/stat.h>

#define VALUES "0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5"
/* The same as doubles, after a 4-byte count. */
#define VALUES_HEAD "UAAAAAAAAAAAAOA/AAAAAAAA+D8AAAAAAAAEQAAAAAAAAAxAAAAAAAAAEkAA"
#define VALUES_TAIL "AAAAAAAWQAAAAAAAABpAAAAAAAAAHkAAAAAAAAAhQAAAAAAAACNA"

static const char *const binary_samples[] = {"inline-zlib.htg", "inline-plain.htg", "raw-lz4.htg",
                                             "raw-plain.htg", "base64-lzma.htg"};

static void assert_reads(const char *text) {
  assert_sample(scratch_text("grid.htg", text), 0, "value");
}

static const char *with_base64(const char *text) {
  return replaced(replaced(SAMPLE_2, VALUES, text), "\"value\" format=\"ascii\"",
                  "\"value\" format=\"binary\"");
}

TEST(each_version_gives_the_same_grid) {
  assert_reads(SAMPLE_0);
  assert_reads(SAMPLE_1);
  assert_reads(SAMPLE_2);
  assert_reads(replaced(SAMPLE_1, "CellData", "PointData"));
}

TEST(a_limited_version_0_finds_its_depth_first_values) {
  cop_dataset dataset =
      loaded(scratch_text("grid.htg", SAMPLE_0),
             (cop_read_options){.levels = 3, .box = (double[]){5, 7, 0, 0, 0, 0}});
  assert_int_equal(dataset.cells.items[0].count, 5);
  assert_memory_equal(dataset.cells.items[0].data, ((double[]){0.5, 1.5, 2.5, 5.5, 6.5}), 40);
  cop_dataset_free(&dataset);
}

TEST(ordinary_variations_read_the_same) {
  static const char *const changes[][2] = {
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\"", "'"},
      {"<?xml version=\"1.0\"?>", "\xef\xbb\xbf<?xml version=\"1.0\"?>"},
      {"<?xml version=\"1.0\"?>\n", "<!DOCTYPE VTKFile><!-- a > b <DataArray> -->"},
      {"\"ascii\">", "\"ascii\"><!-- 7 -->"},
      {"\"ascii\">", "\"ascii\" note=\"a > b\"\n>\t"},
      {"\"ascii\">", "\"ascii\"><InformationKey><Value>7</Value></InformationKey>"},
      {"</DataArray>", "<InformationKey><Value>7</Value></InformationKey>\n</DataArray>"},
      {" 3.5 ", " <!-- 7 -->3.5<?note 7?> "},
      {" 3.5 ", " &#51;.5 <![CDATA[ ]]>"},
      {" 3.5 ", "\t+35E-1\n\n"},
      {"type=\"Float64\" Name=\"value\"",
       "Name = \"value\" NumberOfTuples=\"99\" type=\"Float64\""},
      {"</VTKFile>\n", "</VTKFile><!-- end -->"}};
  for (size_t c = 0; c < sizeof changes / sizeof *changes; ++c) {
    assert_reads(replaced(SAMPLE_1, changes[c][0], changes[c][1]));
    assert_reads(replaced(SAMPLE_2, changes[c][0], changes[c][1]));
  }
}

TEST(base64_may_be_wrapped_or_have_its_header_apart) {
  assert_reads(with_base64("\r\n " VALUES_HEAD VALUES_TAIL "\r\n"));
  assert_reads(with_base64(VALUES_HEAD "\n    " VALUES_TAIL));
  assert_reads(with_base64(VALUES_HEAD "<!-- -->" VALUES_TAIL));
  assert_reads(with_base64("UAAAAA==AAAAAAAA4D8AAAAAAAD4PwAAAAAAAARAAAAAAAAADEAAAAAAAAASQAAAAAAAAB"
                           "ZAAAAAAAAAGkAAAAAAAAAeQAAAAAAAACFAAAAAAAAAI0A="));
}

TEST(names_keep_their_accents_and_quotes_in_any_encoding) {
  const char *name = "densit\xc3\xa9 <\"a\">";
  assert_int_equal(mkdir("caf\xc3\xa9 noir", 0700), 0);
  const char *path = "caf\xc3\xa9 noir/MY GRID.HTG";
  const char *latin = replaced(SAMPLE_2, "value", "densit\xe9 &lt;&quot;a&quot;>");
  assert_sample(
      scratch_text(path, replaced(latin, "\"1.0\"?>", "\"1.0\" encoding=\"ISO-8859-1\"?>")), 0,
      name);
  assert_true(cop_load_recognize(path));
  const size_t length = strlen(latin);
  for (int low = 0; low < 2; ++low) {
    char *wide = fixture_alloc((int64_t)length + 1, 2);
    wide[low] = '\xff';
    wide[1 - low] = '\xfe';
    for (size_t i = 0; i < length; ++i) {
      wide[2 + 2 * i + low] = latin[i];
    }
    scratch_write(path, wide, 2 * length + 2);
    assert_sample(path, 0, name);
    free(wide);
  }
  assert_sample(scratch_text(path, replaced(SAMPLE_2, "value", "densit\xc3\xa9")), 0,
                "densit\xc3\xa9");
  const char *windows = replaced(SAMPLE_2, "\"1.0\"?>", "\"1.0\" encoding=\"windows-1252\"?>");
  assert_sample(scratch_text(path, replaced(windows, "value", "\x80")), 0, "\xe2\x82\xac");
  assert_int_equal(remove(path), 0);
  assert_int_equal(remove("caf\xc3\xa9 noir"), 0);
}

TEST(a_locale_with_a_decimal_comma_changes_nothing) {
  scratch_text("comma.def", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\n"
                            "END LC_NUMERIC\n");
  if (system("localedef -c -i comma.def ./comma 2>/dev/null") < 0 ||
      setenv("LOCPATH", scratch_path(""), 1) != 0 || !setlocale(LC_NUMERIC, "comma")) {
    skip();
  }
  assert_true(strtod("0,5", NULL) == 0.5);
  assert_reads(replaced(SAMPLE_2, "3.5", "0.35e1"));
  assert_true(strtod("0,5", NULL) == 0.5);
  (void)setlocale(LC_NUMERIC, "C");
}

TEST(text_gives_the_nearest_value_of_each_type) {
  const char *fields = "<FieldData>" SAMPLE_ARRAY("Float32", "f", "16777217.0000001 0.1 -inf nan")
      SAMPLE_ARRAY("Float64", "d", "0.1 9007199254740993.5 4.9e-324 -0")
          SAMPLE_ARRAY("UInt64", "u", "18446744073709551615")
              SAMPLE_ARRAY("String", "s", "-61 169 0 0") "</FieldData><Trees>";
  cop_dataset dataset = loaded(scratch_text("grid.htg", replaced(SAMPLE_2, "<Trees>", fields)),
                               (cop_read_options){0});
  const cop_column *columns = dataset.fields.items;
  assert_memory_equal(columns[0].data, ((float[]){16777218.0F, 0.1F, -INFINITY}), 12);
  assert_true(isnan(((float *)columns[0].data)[3]));
  assert_memory_equal(columns[1].data, ((double[]){0.1, 9007199254740994.0, 4.9e-324, -0.0}), 32);
  assert_true(*(uint64_t *)columns[2].data == UINT64_MAX);
  assert_int_equal(columns[3].count, 2);
  assert_memory_equal(columns[3].data, "\xc3\xa9\0", 4);
  cop_dataset_free(&dataset);
}

TEST(each_fault_is_named) {
  static const char *const faults[][4] = {
      {SAMPLE_2, SAMPLE_2, "", "It is empty"},
      {SAMPLE_2, SAMPLE_2, "# vtk DataFile Version 3.0", "neither VTK's XML nor VTKHDF"},
      {SAMPLE_2, "VTKFile", "svg", "not a VTK file"},
      {SAMPLE_2, "type=\"HyperTreeGrid", "type=\"PolyData", "holds VTK's PolyData"},
      {SAMPLE_2, "\"2.0\"", "\"3.0\"", "version 3.0"},
      {SAMPLE_2, "\"2.0\"", "\"1.0\"", "laid out as version 2"},
      {SAMPLE_1, "Grid\" version=\"1", "Grid\" version=\"2", "no array 'TreeIds'"},
      {SAMPLE_2, "\"2.0\"", "\"2.0\" compressor=\"zip\"", "unknown compressor"},
      {SAMPLE_2, "<VTKFile", "<!DOCTYPE a [<!ENTITY b 'c'>]><VTKFile", "declares the entity"},
      {SAMPLE_2, "\"1.0\"?>", "\"1.0\" encoding=\"runes\"?>", "unknown encoding \"runes\""},
      {SAMPLE_2, "</Grid>", "</Grod>", "mismatched tag"},
      {SAMPLE_2, "</VTKFile>", "", "truncated"},
      {SAMPLE_2, "Factor=\"2", "Factor=\"4", "branch factor is 4"},
      {SAMPLE_2, "3 1 1", "3 1", "Dimensions=\"3 1\""},
      {SAMPLE_2, "3 1 1", "2000000000 1 1", "Dimensions says 2000000000"},
      {SAMPLE_2, "0 8 16", "0 8 4", "neither ascending nor descending"},
      {SAMPLE_2, "YCoord", "WCoord", "no array 'YCoordinates'"},
      {SAMPLE_2, ">0 1<", ">0 2<", "tree 2, but only 2 roots"},
      {SAMPLE_2, ">0 1<", ">1 1<", "tree 1 twice"},
      {SAMPLE_1, "Index=\"1", "Index=\"0", "tree 0 twice"},
      {SAMPLE_2, ">4 1<", ">4 2<", "fewer values than 'DepthPerTree'"},
      {SAMPLE_2, ">4 1<", ">4<", "differ in length"},
      {SAMPLE_2, "1 2 4 2 1", "1 2 4 4000000000000 1", "cannot have 4000000000000 cells"},
      {SAMPLE_2, "1 1 1 1 0 0 0", "1 1 1 1 0 1 0", "its descriptor makes 4"},
      {SAMPLE_2, "1 1 1 1 0 0 0", "1 1 1 1", "'Descriptors' is too short"},
      {SAMPLE_1, "1 2 4 2", "1 2 4 8 16 32", "'Descriptor' is too short"},
      {SAMPLE_2, "Bit\" Name=\"Mask", "Int8\" Name=\"Mask", "must hold bits"},
      {SAMPLE_1, "\"Mask\"", "\"Mask\" NumberOfTuples=\"9\"", "'Mask' is too short"},
      {SAMPLE_2, " 9.5", "", "'value' is too short"},
      {SAMPLE_2, "9.5", "9,5", "a decimal point"},
      {SAMPLE_2, ">4 1<", ">-4 1<", "\"-4\", which is not a value"},
      {SAMPLE_2, "Float64\" Name=\"value", "Real\" Name=\"value", "unknown type \"Real\""},
      {SAMPLE_2, "\"value\"", "\"value\" NumberOfComponents=\"0\"", "NumberOfComponents=\"0\""},
      {SAMPLE_2, "\"value\" format=\"ascii", "\"value\" format=\"appended", "no AppendedData"},
      {SAMPLE_2, "<CellData>", "<CellData>" SAMPLE_ARRAY("Bit", "value", ""), "appears twice"},
      {SAMPLE_1, SAMPLE_VALUES("9.5"), "", "missing for some trees"},
      {SAMPLE_1, "64\" Name=\"value\" format=\"ascii\">9", "32\" Name=\"value\" format=\"ascii\">9",
       "different types"}};
  for (size_t f = 0; f < sizeof faults / sizeof *faults; ++f) {
    scratch_text("bad.htg", replaced(faults[f][0], faults[f][1], faults[f][2]));
    assert_refused("bad.htg", 0, "'bad.htg'", faults[f][3]);
  }
  assert_refused(scratch_text("bad.htg", with_base64(VALUES_HEAD)), 0, "bad.htg", "more data than");
  assert_refused(scratch_text("bad.htg", with_base64("////fwAA")), 0, "bad.htg", "more data than");
  assert_refused(
      scratch_text("bad.htg", replaced(with_base64(VALUES_HEAD VALUES_TAIL), "+D8", "*D8")), 0,
      "bad.htg", "not valid base64");
  assert_refused("absent.htg", 0, "absent.htg", "No such file");
}

TEST(a_block_cannot_claim_more_than_its_bytes_can_hold) {
  /* One block of 2 GiB, stored in 3 bytes. */
  const char *text = replaced(with_base64("AQAAAAAAAIAAAAAAAwAAAA==AAAA"), "\"2.0\"",
                              "\"2.0\" compressor=\"vtkZLibDataCompressor\"");
  assert_refused(scratch_text("bad.htg", text), 0, "bad.htg", "cannot expand to 2147483648");
}

TEST(an_unwanted_array_is_not_parsed) {
  cop_dataset dataset =
      loaded(scratch_text("grid.htg", replaced(SAMPLE_2, "9.5", "nine")),
             (cop_read_options){.arrays = (const char *[]){"other"}, .array_count = 1});
  assert_int_equal(dataset.forest.grid.id_count, 10);
  assert_int_equal(dataset.cells.count, 0);
  cop_dataset_free(&dataset);
}

/* Cell n of these files has the pair 2n and 2n + 1, the word "wn", and whether n is odd. */
TEST(binary_files_give_parts_of_blocks_and_are_refused_wherever_they_are_cut) {
  for (size_t s = 0; s < sizeof binary_samples / sizeof *binary_samples; ++s) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s%s", BINARY_SAMPLES, binary_samples[s]);
    cop_dataset dataset = loaded(path, (cop_read_options){.levels = 2});
    const cop_column *columns = dataset.cells.items;
    assert_memory_equal(columns[0].data, ((float[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 26, 27}), 48);
    if (!strstr(binary_samples[s], "inline")) { /* VTK drops the names there */
      assert_string_equal(columns[0].component_names[0], "u");
    }
    assert_memory_equal(columns[1].data, "w0\0w1\0w2\0w3\0w4\0w13", 19);
    assert_memory_equal(columns[2].data, "\0\1\0\1\0\1", 6);
    cop_dataset_free(&dataset);
    size_t size = 0;
    char *bytes = scratch_read(path, &size);
    for (size_t cut = 150; cut + strlen("\n</VTKFile>\n") + 1 < size; cut += 13) {
      scratch_write("cut.htg", bytes, cut);
      assert_refused("cut.htg", 0, "cut.htg", "truncated");
    }
    free(bytes);
  }
}

TEST(a_tree_in_several_pieces_comes_from_its_owner) {
  const char *ghosts = "<CellData>" SAMPLE_ARRAY("UInt8", "vtkGhostType", "1 1 1 1 1 1 1 1 1 0");
  scratch_text("a.htg", replaced(replaced(SAMPLE_2, "<CellData>", ghosts), "0.5 1.5", "-1 -1"));
  scratch_text("b.htg", replaced(replaced(SAMPLE_2, "1 0 0 0 0<", "1 0 0 0 1<"), "9.5", "-1"));
  assert_sample(scratch_text("all.phtg", SAMPLE_LIST("a.htg", "b.htg")), 0, "value");
  assert_sample(scratch_text("all.phtg", SAMPLE_LIST("b.htg", "./a.htg")), 0, "value");

  scratch_text("a.htg", SAMPLE_1);
  cop_dataset dataset =
      loaded(scratch_text("all.phtg", SAMPLE_LIST("a.htg", "a.htg")), (cop_read_options){0});
  assert_int_equal(dataset.forest.grid.id_count, 10);
  assert_non_null(strstr(dataset.warning, "2 trees repeat"));
  cop_dataset_free(&dataset);
}

TEST(a_bad_piece_is_named) {
  scratch_text("all.phtg", SAMPLE_LIST("a.htg", "bad.htg"));
  scratch_text("a.htg", SAMPLE_2);
  (void)remove("bad.htg");
  assert_refused("all.phtg", 0, "'bad.htg'", "No such file");
  scratch_text("bad.htg", replaced(SAMPLE_2, ">0 1<", ">0 7<"));
  assert_refused("all.phtg", 0, "'bad.htg'", "tree 7");
  scratch_text("bad.htg", SAMPLE_LIST("all.phtg", "bad.htg"));
  assert_refused("all.phtg", 0, "'bad.htg'", "cannot be a list");
  scratch_text("bad.htg", replaced(SAMPLE_2, "0 8 16", "0 7 16"));
  assert_refused("all.phtg", 0, "'all.phtg'", "do not line up");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_version_gives_the_same_grid),
      cmocka_unit_test(a_limited_version_0_finds_its_depth_first_values),
      cmocka_unit_test(ordinary_variations_read_the_same),
      cmocka_unit_test(base64_may_be_wrapped_or_have_its_header_apart),
      cmocka_unit_test(names_keep_their_accents_and_quotes_in_any_encoding),
      cmocka_unit_test(a_locale_with_a_decimal_comma_changes_nothing),
      cmocka_unit_test(text_gives_the_nearest_value_of_each_type),
      cmocka_unit_test(each_fault_is_named),
      cmocka_unit_test(a_block_cannot_claim_more_than_its_bytes_can_hold),
      cmocka_unit_test(an_unwanted_array_is_not_parsed),
      cmocka_unit_test(binary_files_give_parts_of_blocks_and_are_refused_wherever_they_are_cut),
      cmocka_unit_test(a_tree_in_several_pieces_comes_from_its_owner),
      cmocka_unit_test(a_bad_piece_is_named)};
  scratch_enter();
  return cmocka_run_group_tests(tests, NULL, NULL);
}
