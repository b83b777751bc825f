burin_library(burin_plan
    SOURCES blade.cpp cuts.cpp faces.cpp kerf.cpp nesting.cpp order.cpp overlaps.cpp placement.cpp plan.cpp
        refine.cpp roll.cpp route.cpp scan.cpp tour.cpp
    PUBLIC burin_common )
