/* One small grid in each layout, written out from the formats' descriptions.
 *
 * It lies along X. Root 0, from 0 to 8, has the levels 1, 2, 4 and 2; root 1 is a leaf. In
 * breadth-first order cell n has the value n + 0.5, and cell 5 is masked. */
#ifndef SAMPLES_H
#define SAMPLES_H

#define SAMPLE_ARRAY(TYPE, NAME, VALUES)                                                           \
  "<DataArray type=\"" TYPE "\" Name=\"" NAME "\" format=\"ascii\">" VALUES "</DataArray>\n"

#define SAMPLE_XML(VERSION, BODY)                                                                  \
  "<?xml version=\"1.0\"?>\n<VTKFile type=\"HyperTreeGrid\" version=\"" VERSION "\">\n"            \
  "<HyperTreeGrid BranchFactor=\"2\" Dimensions=\"3 1 1\">\n<Grid>\n" SAMPLE_FACES                 \
  "</Grid>\n" BODY "</HyperTreeGrid>\n</VTKFile>\n"

// clang-format off
#define SAMPLE_FACES                                                                               \
  SAMPLE_ARRAY("Float64", "XCoordinates", "0 8 16")                                                \
  SAMPLE_ARRAY("Float64", "YCoordinates", "0")                                                     \
  SAMPLE_ARRAY("Float64", "ZCoordinates", "0")
#define SAMPLE_VALUES(VALUES) "<CellData>" SAMPLE_ARRAY("Float64", "value", VALUES) "</CellData>\n"

#define SAMPLE_0 SAMPLE_XML("0.1",                                                                 \
  "<Trees><Tree Index=\"0\">"                                                                      \
  SAMPLE_ARRAY("Bit", "Descriptor", "1 1 1 1 0 0 0 0 0")                                           \
  SAMPLE_ARRAY("Bit", "Mask", "0 0 0 0 0 1 0 0 0")                                                 \
  SAMPLE_VALUES("0.5 1.5 2.5 3.5 4.5 7.5 8.5 5.5 6.5")                                             \
  "</Tree><Tree Index=\"1\">"                                                                      \
  SAMPLE_ARRAY("Bit", "Descriptor", "0")                                                           \
  SAMPLE_VALUES("9.5")                                                                             \
  "</Tree></Trees>")

#define SAMPLE_1 SAMPLE_XML("1.0",                                                                 \
  "<Trees><Tree Index=\"1\">"                                                                      \
  SAMPLE_ARRAY("Bit", "Descriptor", "")                                                            \
  SAMPLE_ARRAY("Int64", "NbVerticesByLevel", "1")                                                  \
  SAMPLE_VALUES("9.5")                                                                             \
  "</Tree><Tree Index=\"0\">"                                                                      \
  SAMPLE_ARRAY("Bit", "Descriptor", "1 1 1 1")                                                     \
  SAMPLE_ARRAY("Int64", "NbVerticesByLevel", "1 2 4 2")                                            \
  SAMPLE_ARRAY("Bit", "Mask", "0 0 0 0 0 1")                                                       \
  SAMPLE_VALUES("0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5")                                             \
  "</Tree></Trees>")

#define SAMPLE_2 SAMPLE_XML("2.0",                                                                 \
  "<Trees>"                                                                                        \
  SAMPLE_ARRAY("Bit", "Descriptors", "1 1 1 1 0 0 0")                                              \
  SAMPLE_ARRAY("Int64", "NumberOfVerticesPerDepth", "1 2 4 2 1")                                   \
  SAMPLE_ARRAY("Int64", "TreeIds", "0 1")                                                          \
  SAMPLE_ARRAY("UInt32", "DepthPerTree", "4 1")                                                    \
  SAMPLE_ARRAY("Bit", "Mask", "0 0 0 0 0 1 0 0 0 0")                                               \
  "</Trees>"                                                                                       \
  SAMPLE_VALUES("0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5"))

#define SAMPLE_LIST(FIRST, SECOND)                                                                 \
  "<VTKFile type=\"PHyperTreeGrid\" version=\"0.1\"><PHyperTreeGrid>"                              \
  "<Piece Source=\"" FIRST "\"/><Piece Source=\"" SECOND "\"/></PHyperTreeGrid></VTKFile>"

/* Scripts for hdf_script.h. */
#define SAMPLE_HDF_HEAD                                                                            \
  "attribute . Type s HyperTreeGrid\n"                                                             \
  "attribute . Version i 2 4\n"                                                                    \
  "attribute . BranchFactor i 2\n"

#define SAMPLE_HDF SAMPLE_HDF_HEAD                                                                 \
  "attribute . Dimensions i 3 1 1\n"                                                               \
  "plain XCoordinates d 1 0 8 16\nplain YCoordinates d 1 0\nplain ZCoordinates d 1 0\n"            \
  "plain NumberOfTrees i 1 2\nplain NumberOfDepths i 1 5\nplain NumberOfCells i 1 10\n"            \
  "plain DescriptorsSize i 1 7\nplain TreeIds i 1 0 1\nplain DepthPerTree i 1 4 1\n"               \
  "chunked NumberOfCellsPerTreeDepth i 1 1 2 4 2 1\n"                                              \
  "plain Descriptors b 1 240\ndeflated Mask b 1 4 0\n"                                             \
  "deflated CellData/value d 1 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5\n"

/* A partition for each root, on a lattice of its own. */
#define SAMPLE_HDF_SIDE_BY_SIDE SAMPLE_HDF_HEAD                                                    \
  "attribute . Dimensions i 2 1 1\n"                                                               \
  "plain XCoordinates d 1 8 16 0 8\nplain YCoordinates d 1 0 0\nplain ZCoordinates d 1 0 0\n"      \
  "plain NumberOfTrees i 1 1 1\nplain NumberOfDepths i 1 1 4\nplain NumberOfCells i 1 1 9\n"       \
  "plain DescriptorsSize i 1 0 7\nplain TreeIds i 1 0 0\nplain DepthPerTree i 1 1 4\n"             \
  "plain NumberOfCellsPerTreeDepth i 1 1 1 2 4 2\n"                                                \
  "plain Descriptors b 1 240\nplain Mask b 1 0 4 0\n"                                              \
  "shuffled CellData/value D 1 9.5 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5\n"

/* Step 0 is root 1 alone. Step 1 is the grid, in two partitions that share their coordinates. */
#define SAMPLE_HDF_STEPS SAMPLE_HDF_HEAD                                                           \
  "attribute . Dimensions i 3 1 1\n"                                                               \
  "plain XCoordinates d 1 0 8 16\nplain YCoordinates d 1 0\nplain ZCoordinates d 1 0\n"            \
  "plain NumberOfTrees i 1 1 1 1\nplain NumberOfDepths i 1 1 4 1\n"                                \
  "plain NumberOfCells i 1 1 9 1\nplain DescriptorsSize i 1 0 7 0\n"                               \
  "plain TreeIds i 1 1 0 1\nplain DepthPerTree i 1 1 4 1\n"                                        \
  "plain NumberOfCellsPerTreeDepth i 1 1 1 2 4 2 1\n"                                              \
  "plain Descriptors b 1 240\nplain Mask b 1 0 4 0 0\n"                                            \
  "deflated CellData/value d 1 -1 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5\n"                       \
  "plain CellData/word s 1 z a b c d e f g h i j\n"                                                \
  "plain FieldData/pair i 2 1 0 2 3 4 5\nplain FieldData/note S 1 early late\n"                    \
  "plain Steps/Values d 1 0.25 4\nattribute Steps NSteps i 2\n"                                    \
  "plain Steps/NumberOfParts i 1 1 2\nplain Steps/PartOffsets i 1 0 1\n"                           \
  "plain Steps/TreeIdsOffsets i 1 0 1\nplain Steps/DepthPerTreeOffsets i 1 0 1\n"                  \
  "plain Steps/NumberOfCellsPerTreeDepthOffsets i 1 0 1\n"                                         \
  "plain Steps/DescriptorsOffsets i 1 0 0\nplain Steps/MaskOffsets i 1 0 1\n"                      \
  "plain Steps/XCoordinatesOffsets i 1 0 0\n"                                                      \
  "plain Steps/CellDataOffsets/value i 1 0 1\nplain Steps/CellDataOffsets/word i 1 0 1\n"          \
  "plain Steps/FieldDataOffsets/pair i 1 0 1\nplain Steps/FieldDataSizes/pair i 2 1 1 2 2\n"       \
  "plain Steps/FieldDataOffsets/note i 1 0 1\n"
// clang-format on

#endif
