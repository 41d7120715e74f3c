# FAOSTAT's groups of items, and what each may hold.

# Wide families of items, by FAOSTAT's own codes and by the CPC's. They are model-written from its
# list of items, and err on the side of holding too much: no group must be kept beside a part.
faostat_families <- list(
  cereals = list(codes = 15:115, cpc = "^(011|231|2349|237|2399[19]|2432|3912)"),
  roots = list(codes = 116:151, cpc = "^(015|2317|232[23]|21313|21392)"),
  sugar = list(codes = c(154:175, 1182), cpc = "^(018|235|2321|2367|0291)"),
  pulses = list(codes = 176:213, cpc = "^(017|2317)"),
  nuts = list(codes = c(216:235, 242:250), cpc = "^(0137|014[26]|2142|21495)"),
  oilseeds = list(codes = 236:343, cpc = "^(014|2142|2192)"),
  vegetables = list(codes = c(260, 262, 358:476, 567:568),
                    cpc = "^(012|213|0145|016[59]|0199|23991)"),
  fruit = list(codes = c(461, 486:626), cpc = "^(013|0122|214|2317|2367|23991)"),
  fats = list(codes = c(36, 60, 236:343, 664, 869, 871, 979, 994, 1037, 1040, 1043, 1065:1066, 1129,
                        1168, 1221:1296), cpc = "^(21[567]|2193|2362|34[15])"),
  drinks = list(codes = c(26, 39, 51, 66, 82, 86, 390, 466, 491:583, 622, 631:634),
                cpc = "^(24|174|2143|2132)"),
  tobacco = list(codes = 826:831, cpc = "^(0197|25)"),
  meat = list(codes = c(867:878, 947:948, 977:978, 1017:1018, 1035:1042, 1058:1061, 1069:1089,
                        1097:1173), cpc = "^(211|23991)"),
  dairy = list(codes = c(882:917, 951:955, 982:985, 1020:1023, 1130), cpc = "^0?22"),
  eggs = list(codes = c(916, 1062:1064, 1091), cpc = "^(023|23993)"),
  animals = list(codes = c(866, 946, 976, 1016, 1034, 1057, 1068, 1072, 1079, 1083, 1096, 1107,
                           1110, 1126, 1140, 1150, 1157, 1169, 1171, 1181), cpc = "^021"),
  hides = list(codes = c(919:930, 957:959, 995:1002, 1025:1028, 1044:1047, 1102:1105, 1133:1136,
                         1146, 1195, 1213:1217), cpc = "^0295"),
  fibres = list(codes = c(767:821, 987:988, 1007:1009, 1030:1031, 1100, 1185:1187, 1218:1219),
                cpc = "^(0192|0294|261|218|3921|3911)"),
  rubber = list(codes = 836:839, cpc = "^(0195|0321)"),
  stimulants = list(codes = 656:723, cpc = "^(016|236[1-6]|2391)")
)

# The groups of FAOSTAT's list of items for trade. One holds no group of its own `breadth` or more,
# and may hold anything where it has no families.
faostat_groups <- local({
  group <- function(code, name, holds = NA_character_, breadth = 1) {
    data.frame(code, name, holds, breadth)
  }
  rbind(
    group(10, "Total Merchandise Trade", breadth = 6),
    group(1882, c("Agricultural Products", "Crops and livestock products"), breadth = 5),
    group(c(1982, 1847), c("Food Excluding Fish", "Non-food"), breadth = 4),
    group(c(1845, 1848), c("Non-edible Crude Materials", "Other food"), breadth = 2),
    group(c(1849, 1892, 1902, 1972),
          c("Other food nes", "Fodder and Feeding Stuff", "Crude Materials nes", "Flowers")),
    group(1888, "Cereals and Preparations", "cereals", 2),
    group(c(1717, 1941, 1944), c("Cereals, primary", "Cereal preparations total", "Cereals"),
          "cereals"),
    group(1889, "Fruit and Vegetables", "fruit vegetables nuts pulses roots", 2),
    group(c(1802, 1734, 1773, 1954, 1719),
          c("Fruit", "Vegetables", "Nuts", "Pulses", "Roots and Tubers"),
          c("fruit", "vegetables", "nuts", "pulses", "roots")),
    group(c(1890, 1723), c("Sugar and Honey", "Sugar Crops Primary"), "sugar", 2:1),
    group(1899, "Oilseeds", "oilseeds"),
    group(c(1844, 1846, 1788, 1975),
          c("Fats and Oils (excluding Butter)", "Non-edible Fats and Oils", "Vegetable Oil and Fat",
            "Animal Fats and Oils (excl. Butter)"), "fats", c(2, 1, 1, 1)),
    group(c(1895, 1907, 1908), c("Beverages", "Alcoholic Beverages", "Non-alcoholic Beverages"),
          "drinks", c(2, 1, 1)),
    group(1896, "Tobacco", "tobacco"),
    group(1885, "Meat and Meat Preparations", "meat", 2),
    group(c(1806, 1807, 1808, 2071, 2073, 2074, 2076),
          c("Beef and Buffalo Meat, primary", "Sheep and Goat Meat", "Meat, Poultry", "Bovine Meat",
            "Pigmeat (meat equivalent)", "Poultry Meat", "Other Meat"), "meat"),
    group(1886, "Dairy Products and Eggs", "dairy eggs", 3),
    group(c(1887, 1881), c("Dairy Products", "Dairy Products, milk equivalent"), "dairy",
          c(2, 2.5)),
    group(c(1745, 1809, 1811, 1816), c("Cheese (All Kinds)", "Skim Milk & Buttermilk, Dry",
                                       "Butter and Ghee", "Evaporated & Condensed Milk"), "dairy"),
    group(c(1782, 1756, 1898, 1901, 1900),
          c("Eggs", "Live Animals", "Hides and skins", "Textile Fibres", "Natural Rubber"),
          c("eggs", "animals", "hides", "fibres", "rubber"))
  )
})
