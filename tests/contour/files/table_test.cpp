#include <string>
#include <vector>
#include "catch.hpp"

#include "contour/files/reading.hpp"

namespace contourmatch::testing {
namespace {

using namespace std::string_literals;

const std::string listed_triangle = "POLYGON ((1.5 2, 1030 -4.25, 7 80, 1.5 2))";
const std::string frame = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (3 3, 7 3, 7 7, 3 7, 3 3))";

std::string widen(const std::string& ascii, const std::string& before, const std::string& after) {
  std::string wide;
  for (const char c : ascii) {
    wide.append(before).append(1, c).append(after);
  }
  return wide;
}

void check_all_read_as(const std::string& expected, const std::vector<std::string>& tables) {
  for (const std::string& table : tables) {
    CAPTURE(table);
    CHECK(outcome(table) == expected);
  }
}

TEST_CASE("separators, quotes and number styles change nothing") {
  check_all_read_as(listed_triangle,
                    {
                        "1.5,2\n1030,-4.25\n7,80",
                        "1.5, 2,\n1030, -4.25,\n7, 80,\n,,\n",
                        "1.5\t2\n1030\t-4.25\n7\t80\n",
                        "1.5\t\t2\n1030\t-4.25\n7\t\t80\n",
                        "  1.5     2\n 1.03e+03 -4.25 \n +7 80 # apex\n",
                        "\"1.5\",\"2\"\n\"1,030\",\"-4.25\"\n\"7\",\"80\"\n",
                        "\"1,5\",2\n1030,\"-4,25\"\n7,80\n",
                        "1,5;2\n1.030;-4,25\n7;80\n",
                        "1,5;2\n1\u00A0030,0;\u22124,25\n7;80\n",
                        "1,5 2,0\n1030,0 -4,25\n7,0 80,0\n",
                        "1,500;2,000\n1030,000;-4,250\n7,000;80,000\n",
                        "1.5;2\n1'030;-4.25\n7;80\n",
                        "| x | y |\n|---|---|\n| 1.5 | 2 |\n| 1030 | -4.25 |\n| 7 | 80 |\n",
                        "```csv\n1.5,2\n1030,-4.25\n7,80\n```\n",
                        "1.5,2\n1030,-4.25\n7,80\n1.5,2\n",
                    });
  CHECK(outcome("1.500,2.250\n3.125,4.000\n") ==
        "POLYGON ((1.5 2.25, 3.125 4, 1.5 2.25, 1.5 2.25))");
  CHECK(outcome("1,500;2,250\n3,125;4,000\n") ==
        "POLYGON ((1.5 2.25, 3.125 4, 1.5 2.25, 1.5 2.25))");
}

TEST_CASE("encodings and line ends change nothing") {
  const std::string table = "x,y\n1.5,2\n1030,-4.25\n7,80\n";
  check_all_read_as(listed_triangle, {
                                         "\xEF\xBB\xBF" + table,
                                         "\xFF\xFE" + widen(table, "", "\0"s),
                                         "\xFE\xFF" + widen(table, "\0"s, ""),
                                         widen(table, "", "\0"s),
                                         "\xFF\xFE\0\0"s + widen(table, "", "\0\0\0"s),
                                         "x (\xB5m),y (\xB5m)\n1.5,2\n1030,\2264.25\n7,80\n",
                                         "x,y\r1.5,2\r1030,-4.25\r7,80\r",
                                         "x,y\r\r\n1.5,2\r\n1030,-4.25\n7,80\r\n\x1A",
                                     });
}

TEST_CASE("a header says which columns are x and y") {
  const std::string swapped = "\n2,1.5\n-4.25,1030\n80,7\n";
  for (const char* header : {"Y,X",
                             "lat,lon",
                             "Latitude (deg),Longitude (deg)",
                             "Northing,Easting",
                             "N,E",
                             "row,col",
                             "y [mm],x [mm]",
                             "y_px,x_px",
                             "posY,posX",
                             "yval,xval",
                             "py,px",
                             "\uFF39,\uFF38",
                             "y x",
                             "y;x",
                             "# y_img x_img",
                             "Centroid Y,Centroid X",
                             "axis-0,axis-1",
                             "# y,x",
                             "# y x",
                             "% columns: y x",
                             "y,x\nmm,mm",
                             "Size,640,480\n\ny,x",
                             "sep=,\ny,x"}) {
    check_all_read_as(listed_triangle, {header + swapped});
  }
  check_all_read_as(listed_triangle,
                    {
                        "Y (mm)  X (mm)\n2 1.5\n-4.25 1030\n80 7\n",
                        "# y down, x right\n1.5,2\n1030,-4.25\n7,80\n",
                        "Outline of part 7\n\nV1,V2\n1.5,2\n1030,-4.25\n7,80\n",
                        "Contour 1\n1.5 2\n1030 -4.25\n7 80\n",
                        "# y vs x\n1.5 2\n1030 -4.25\n7 80\n",
                        "# x and y\n1 1.5 2\n2 1030 -4.25\n3 7 80\n",
                        "Scan 3 of 12\n1.5 2\n1030 -4.25\n7 80\n",
                        "Saved: 1 May, 10:30\n1.5,2\n1030,-4.25\n7,80\n",
                        "x,z\n1.5,2\n1030,-4.25\n7,80\n",
                        "z,y,x,x error\n9,2,1.5,1\n8,-4.25,1030,1\n3,80,7,2\n",
                        "x,y,note\n1.5,2,\"a, \"\"b\"\"\n9,9\"\n1030,-4.25\n7,80,3 4\n",
                    });
}

TEST_CASE("indices, labels, counts and a constant z are not coordinates") {
  check_all_read_as(listed_triangle, {
                                         "0,1.5,2\n1,1030,-4.25\n2,7,80\n",
                                         "1.5,2,0\n1030,-4.25,0\n7,80,0\n",
                                         "1 1.5 2 5\n2 1030 -4.25 5\n3 7 80 5\n",
                                         "P1 1.5 2\nP2 1030 -4.25\nP3 7 80\n",
                                         ",0,1\n0,1.5,2\n1,1030,-4.25\n2,7,80\n",
                                         "\"y\" \"x\"\n\"1\" 2 1.5\n\"2\" -4.25 1030\n\"3\" 80 7\n",
                                         "#,x,y\n5,1.5,2\n9,1030,-4.25\n2,7,80\n",
                                         "3\n1.5 2\n1030 -4.25\n7 80\n",
                                     });
}

TEST_CASE("several contours in a table are kept apart") {
  check_all_read_as(
      frame, {
                 "contour,x,y\n0,0,0\n0,10,0\n0,10,10\n0,0,10\n1,3,3\n1,7,3\n1,7,7\n1,3,7\n",
                 "track_id,x,y\n0,0,0\n0,10,0\n0,10,10\n0,0,10\n1,3,3\n1,7,3\n1,7,7\n1,3,7\n",
                 "x,y,id\n0,0,7\n10,0,7\n10,10,7\n0,10,7\n3,3,9\n7,3,9\n7,7,9\n3,7,9\n",
                 "ring,x,y\nout,0,0\n,10,0\n,10,10\n,0,10\nin,3,3\n,7,3\n,7,7\n,3,7\n",
                 "0 0\n10 0\n10 10\n0 10\n0 0\n\n3 3\n7 3\n7 7\n3 7\n3 3\n",
                 "0,0\n10,0\n10,10\n0,10\n0,0\n3,3\n7,3\n7,7\n3,7\n3,3\n",
                 "id,WKT\n1,\"" + frame + "\"\n2,\n",
                 "geometry\n" + frame + "\n",
             });
  CHECK(outcome("cell_id,x,y\n1,0,0\n1,1,0\n1,0,1\n2,50,0\n2,51,0\n2,50,1\n") ==
        outcome("0,0\n1,0\n0,1\n\n50,0\n51,0\n50,1\n"));
  CHECK(outcome("0,0\n1,0\n0,1\n\n50,0\n51,0\n50,1\n") ==
        "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((50 0, 51 0, 50 1, 50 0)))");
}

TEST_CASE("a stray blank row, comment or label does not cut a contour") {
  check_all_read_as("POLYGON ((0 0, 5 -2, 10 0, 10 4, 5 6, 0 4, 0 0))",
                    {
                        "0,0\n5,-2\n10,0\n\n10,4\n5,6\n0,4\n",
                        "0,0\n\n5,-2\n\n10,0\n\n10,4\n\n5,6\n\n0,4\n",
                        "x,y\n0,0\n5,-2\n10,0\nx,y\n10,4\n5,6\n# 9,9\n0,4\n",
                        "x,y,label\n0,0,low\n5,-2,low\n10,0,low\n10,4,top\n5,6,top\n0,4,top\n",
                    });
}

TEST_CASE("a table is what points_as says, and flip_y negates y") {
  const std::string table = "0,0\n4,1\n2,3\n";
  CHECK(outcome(table, {.points_as = PointsAs::chain}) == "LINESTRING (0 0, 4 1, 2 3)");
  CHECK(outcome(table, {PointsAs::points, true}) == "MULTIPOINT ((0 0), (4 -1), (2 -3))");
}

TEST_CASE("a damaged or ambiguous table is refused with its line") {
  const std::vector<Case> cases{
      {"0,0\n10,0\n1O,10\n0,10\n", "line 3: \"1O\" is not a number"},
      {"1O,10\n0,0\n10,0\n", "line 1: \"1O\" is not a number"},
      {"10\n0,0\n10,0\n5,5\n", "line 1: a coordinate is missing"},
      {"10;3\n0,0\n10,0\n5,5\n", "line 1: \"10;3\" is not a number"},
      {"x,y\nNA,NA\n0,0\n1,1\n", "line 2: \"NA\" is not a number"},
      {"0,0\n#N/A,#N/A\n1,1\n", "line 2: \"#N/A\" is not a number"},
      {"0,0\n1,nan\n1,1\n", "line 2: a coordinate is NaN"},
      {"0,0\n1e300,0\n", "line 2: a coordinate is NaN, infinite or beyond"},
      {"x,y,z\n0,0,0\n1,0,0\n1,1", "line 4: the row has 2 cells"},
      {"x,y\n30,5,40,25\n21,5,30,5\n", "line 2: the row has 4 cells and the header has 2"},
      {"x,y,note\n1,030.5,40,\n7,8,\n9,1,\n", "the row has 3 cells"},
      {"30,5,40,5\n21,5,30,5\n7,5,2,5\n", "line 1: there are 4 columns"},
      {"5,1,2\n3,4,9\n8,0,7\n", "line 1: there are 3 columns"},
      {"0,10,10\n0,0,10\n", "line 1: there are 3 columns"},
      {"1,030\t40\n7\t80\n", "line 1: the mark in \"1,030\""},
      {"1.030;40\n7;80\n", "line 1: the mark in \"1.030\""},
      {"1,5;2\n3.5;4\n", "line 2: \"3.5\" has another decimal mark than line 1"},
      {"x1,y1,x2,y2\n0,0,1,1\n", "line 1: more than one pair"},
      {"x (mm),y (in)\n0,0\n", "different units"},
      {"r,theta\n1,0\n1,90\n", "polar"},
      {"id,x\n1,5\n2,7\n", "only one of the columns"},
      {"name,x,y\nA,0,0\nB,4,1\nTotal,4,1\n", "line 4: the row \"Total\" is a summary"},
      {"0,1\n3.5,2.0\n9.0,1.5\n4.0,7.0\n", "line 1: the row may be a point"},
      {"3 2\n3.5 2.0\n9.0 1.5\n4.0 7.0\n", "line 1: the row may be a point"},
      {"part,label,x,y\n1,a,0,0\n1,a,9,0\n1,a,0,9\n1,b,1,1\n1,b,2,1\n1,b,1,2\n2,a,20,0\n",
       "line 5: a new contour may"},
      {"0,0\n10,0\n10,10\n0,10\n\n3,7\n7,7\n7,3\n3,3\n", "line 6: a new contour may"},
      {",x,y\n0,0,0\n1,9,0\n2,0,9\n0,20,0\n1,29,0\n2,20,9\n", "line 5: a new contour may"},
      {"x\n1,5\n2,5\n3,1\n", "only one of the columns"},
      {"1,1\n5,1\n5,4\n1,4\n12,10\n", "line 5: the last row is the sum"},
      {"It has 1 title and 2 lines\nof prose\n", "is not a picture, WKT"},
      {"x,y\n", "line 1: no row with two numbers"},
      {"\xFF\xFE"
       "1\0,\0002\0003"s,
       "cut off"},
      {"<gpx>\n<path d=\"M 1 2\n3 4\"/></gpx>", "no SVG drawing"},
      {"", "is empty"},
  };
  for (const Case& each : cases) {
    CAPTURE(each.content);
    CHECK_THAT(outcome(each.content), ContainsSubstring(each.expected));
  }
}

}  // namespace
}  // namespace contourmatch::testing
