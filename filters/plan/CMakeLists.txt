burin_library(burin_plan
    SOURCES blade.cpp cuts.cpp faces.cpp holding.cpp kerf.cpp nesting.cpp order.cpp overlaps.cpp parts.cpp
        placement.cpp plan.cpp refine.cpp rework.cpp roll.cpp route.cpp run_up.cpp scan.cpp scan_axis.cpp
        scan_columns.cpp sequencing.cpp stacks.cpp tabs.cpp tour.cpp
        sheets/boxes.cpp sheets/cargo.cpp sheets/packing.cpp sheets/rows.cpp sheets/shapes.cpp sheets/sheets.cpp
        sheets/stowage.cpp
    PUBLIC burin_common)
