# FAOSTAT's groups of items, and what each may hold.

# Families of items, by FAOSTAT's own codes and by the CPC's. They are model-written from its list
# of items, and may overlap. In doubt an item belongs: no group must be kept beside a part.
faostat_families <- local({
  family <- function(cpc, ...) list(codes = c(...), cpc = paste0("^(", cpc, ")"))
  brews <- c(26, 39, 51, 66, 82, 86)
  juices <- c(390, 466, 491, 492, 496, 498, 499, 509, 510, 513, 514, 518, 519, 538, 539, 562, 576,
              580, 583, 622)
  cakes <- c(37, 61, 238, 245, 253, 259, 269, 272, 273, 282, 291, 294, 298, 314, 332, 335, 338, 341)
  oils <- c(36, 60, 237, 244, 252, 257, 258, 261, 264, 266, 268, 271, 274, 276, 278, 281, 290, 293,
            297, 306, 307, 313, 331, 334, 337, 340)
  list(
    grains = family("011", 15, 27, 44, 56, 71, 75, 79, 83, 89, 92, 94, 97, 101, 103, 108),
    cereals = family("011|231|2349|237|2399[19]|2432|3912", setdiff(15:115, c(brews, oils, cakes))),
    roots = family("015|2317|232[23]|21313|21392", 116:151),
    sugar = family("018|235|2321|2367|0291", 154:175, 1182),
    pulses = family("017|2317", 176:213),
    nuts = family("0137|014[26]|2142|21495", 216:235, 242, 243, 246:250),
    oilseeds = family("014|2142|2192", setdiff(236:343, c(oils, cakes))),
    vegetables = family("012|213|0145|016[59]|0199|23991", 260, 262, 358:476, 567:568),
    fruit = family("013|0122|214|2317|2367|23991", 461, setdiff(486:626, c(517, 563:565))),
    oils = family("21[67]|2193|2362|34[15]", oils, 664, 1241:1243, 1273:1277, 1296),
    fats = family("21[57]|2193|34[15]", 869, 871, 949, 979, 994, 1019, 1037, 1040, 1043, 1065:1066,
                  1129, 1168, 1221:1225, 1241:1243, 1274:1277),
    alcohol = family("24[123]", brews, 517, 563:565, 632, 634),
    soft_drinks = family("244|174|2143|2132", juices, 631, 633),
    tobacco = family("0197|25", 826:831),
    beef = family("211[15][12]|2118[259]|21184\\.01|23991", 867:878, 947:948),
    mutton = family("211[15][56]", 977:978, 1017:1018),
    pork = family("211[15]3|21181|21184\\.02", 1035:1042),
    poultry = family("211[26]|21170\\.01|21189", 1058:1061, 1069, 1073:1075, 1080:1081, 1089),
    other_meat = family("211[15][4789]|211[79]|2118[359]|23991", 873, 877:878, 1089, 1097:1098,
                        1108, 1111, 1127:1128, 1141, 1151, 1158, 1163:1167, 1172:1173),
    cheese = family("2225", 901, 904:907, 955, 984, 1021),
    butter = family("2224", 886:887, 952:953, 983, 1022),
    condensed_milk = family("2222", 889, 894:896),
    dry_skim_milk = family("22212|22230\\.04", 898:899),
    dairy = family("0?22", 882:917, 951:955, 982:985, 1020:1023, 1130),
    eggs = family("023|23993", 916, 1062:1064, 1091),
    animals = family("021", 866, 946, 976, 1016, 1034, 1057, 1068, 1072, 1079, 1083, 1096, 1107,
                     1110, 1126, 1140, 1150, 1157, 1169, 1171, 1181),
    hides = family("0295", 919:930, 957:959, 995:1002, 1025:1028, 1044:1047, 1102:1105, 1133:1136,
                   1146, 1195, 1213:1217),
    fibres = family("0192|0294|261|218|3921|3911", 767:821, 987:988, 1007:1009, 1030:1031, 1100,
                    1185:1187, 1218:1219),
    rubber = family("0195|0321", 836:839),
    stimulants = family("016|236[1-6]|2391", 656:723),
    feed = family("019[19]|2119|219[12]|233|391[2-7]", cakes, 17, 35, 47, 59, 73, 77, 81, 85, 91,
                  96, 105, 112, 120, 169:170, 213, 343, 460, 566, 628:630, 635:655, 660, 663,
                  840:862, 1173, 1259),
    crude = family("0193|0296|01659|0199|2193|354|3911", 460, 677, 737:755, 994, 1100, 1183, 1222,
                   1277, 1293:1296)
  )
})

# The groups of FAOSTAT's list of items for trade. One holds no group of its own `breadth` or more,
# and may hold anything where it has no families.
faostat_groups <- local({
  group <- function(code, name, holds = NA_character_, breadth = 1) {
    data.frame(code, name, holds, breadth)
  }
  meat <- "beef mutton pork poultry other_meat"
  dairy <- "dairy cheese butter condensed_milk dry_skim_milk"
  materials <- "hides fibres rubber crude oilseeds"
  rbind(
    group(10, "Total Merchandise Trade", breadth = 6),
    group(1882, c("Agricultural Products", "Crops and livestock products"), breadth = 5),
    group(1982, "Food Excluding Fish", breadth = 4),
    group(1847, "Non-food", paste(materials, "feed tobacco oils fats animals"), 4),
    group(1845, "Non-edible Crude Materials", materials, 2),
    group(c(1848, 1849), c("Other food", "Other food nes"), breadth = 2:1),
    group(c(1892, 1902, 1972), c("Fodder and Feeding Stuff", "Crude Materials nes", "Flowers"),
          c("feed", "crude", "crude"), c(1, 1.5, 1)),
    group(c(1888, 1944, 1941, 1717),
          c("Cereals and Preparations", "Cereals", "Cereal preparations total", "Cereals, primary"),
          c("cereals grains", "cereals grains", "cereals", "grains"), c(2, 1, 1, 0.5)),
    group(1889, "Fruit and Vegetables", "fruit vegetables nuts pulses roots", 2),
    group(c(1802, 1734, 1773, 1954, 1719),
          c("Fruit", "Vegetables", "Nuts", "Pulses", "Roots and Tubers"),
          c("fruit", "vegetables", "nuts", "pulses", "roots")),
    group(c(1890, 1723), c("Sugar and Honey", "Sugar Crops Primary"), "sugar", 2:1),
    group(1899, "Oilseeds", "oilseeds"),
    group(c(1844, 1846, 1788, 1975),
          c("Fats and Oils (excluding Butter)", "Non-edible Fats and Oils", "Vegetable Oil and Fat",
            "Animal Fats and Oils (excl. Butter)"),
          c("oils fats", "oils fats", "oils", "fats"), c(2, 1, 1, 1)),
    group(c(1895, 1907, 1908), c("Beverages", "Alcoholic Beverages", "Non-alcoholic Beverages"),
          c("alcohol soft_drinks", "alcohol", "soft_drinks"), c(2, 1, 1)),
    group(1896, "Tobacco", "tobacco"),
    group(1885, "Meat and Meat Preparations", meat, 2),
    group(c(2071, 2073, 2074, 2076),
          c("Bovine Meat", "Pigmeat (meat equivalent)", "Poultry Meat", "Other Meat"),
          c("beef", "pork", "poultry", "mutton other_meat")),
    group(1806:1808, c("Beef and Buffalo Meat, primary", "Sheep and Goat Meat", "Meat, Poultry"),
          c("beef", "mutton", "poultry"), 0.5),
    group(1886, "Dairy Products and Eggs", paste(dairy, "eggs"), 3),
    group(c(1887, 1881), c("Dairy Products", "Dairy Products, milk equivalent"), dairy, c(2, 2.5)),
    group(c(1745, 1809, 1811, 1816), c("Cheese (All Kinds)", "Skim Milk & Buttermilk, Dry",
                                       "Butter and Ghee", "Evaporated & Condensed Milk"),
          c("cheese", "dry_skim_milk", "butter", "condensed_milk")),
    group(c(1782, 1756, 1898, 1901, 1900),
          c("Eggs", "Live Animals", "Hides and skins", "Textile Fibres", "Natural Rubber"),
          c("eggs", "animals", "hides", "fibres", "rubber"))
  )
})
