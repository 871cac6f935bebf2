# Written by envyvax.inputs.generate_countries.
code: "NER"
name: "Niger"
aliases: ["NE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4972000, "5-9": 4030000, "10-14": 3347000, "15-19": 2725000, "20-24": 2177000, "25-29": 1708000, "30-34": 1358000, "35-39": 1137000, "40-44": 936000, "45-49": 745000, "50-54": 614000, "55-59": 504000, "60-64": 389000, "65-69": 281000, "70-74": 172000, "75-79": 104000, "80-84": 42000, "85-89": 11000, "90-94": 1000, "95-99": 0, "100+": 0}
