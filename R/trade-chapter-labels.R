# The label of the chapter that each Harmonized System code is in, NA where there is none.
chapter_labels <- function(codes) hs_chapters[match(substr(codes, 1, 2), sprintf("%02d", 1:99))]

# Short model-written labels, five chapters a line; they are not the official titles.
hs_chapters <- c(
  "Live animals", "Meat", "Fish and seafood", "Dairy, eggs, honey", "Other animal products",
  "Plants and flowers", "Vegetables", "Fruit and nuts", "Coffee, tea, spices", "Cereals",
  "Flour, malt, starch", "Oil seeds", "Gums and resins", "Plaiting materials", "Fats and oils",
  "Prepared meat, fish", "Sugar and sweets", "Cocoa", "Baked goods, pasta", "Preserved produce",
  "Other foods", "Drinks", "Animal feed", "Tobacco", "Salt, stone, cement",
  "Ores", "Mineral fuels", "Inorganic chemicals", "Organic chemicals", "Pharmaceuticals",
  "Fertilisers", "Dyes and paints", "Perfume, cosmetics", "Soaps and waxes", "Glues and enzymes",
  "Explosives", "Photographic goods", "Other chemicals", "Plastics", "Rubber",
  "Hides and leather", "Leather goods", "Furs", "Wood", "Cork",
  "Basketware", "Wood pulp", "Paper", "Printed matter", "Silk",
  "Wool", "Cotton", "Other plant fibres", "Man-made filaments", "Man-made staple fibres",
  "Felt and rope", "Carpets", "Special fabrics", "Coated fabrics", "Knitted fabrics",
  "Knitted clothing", "Woven clothing", "Other textile goods", "Footwear", "Headgear",
  "Umbrellas", "Feather goods, wigs", "Stone, plaster goods", "Ceramics", "Glass",
  "Gems, precious metals", "Iron and steel", "Iron and steel goods", "Copper", "Nickel",
  "Aluminium", NA, "Lead", "Zinc", "Tin",
  "Other base metals", "Tools and cutlery", "Other metal goods", "Machinery", "Electrical goods",
  "Railway equipment", "Road vehicles", "Aircraft", "Ships", "Precision instruments",
  "Clocks and watches", "Musical instruments", "Arms", "Furniture, lighting", "Toys, sports goods",
  "Other manufactures", "Art and antiques", "Special provisions", "Unspecified goods"
)
