/* VTK's XML files of a HyperTreeGrid: .htg in versions 0, 1 and 2, and .phtg, a list of those. */
#ifndef COP_XML_H
#define COP_XML_H

#include "Stored/cop_catalog.h"

void cop_xml_catalog(cop_catalog *catalog, const char *path);

#endif
