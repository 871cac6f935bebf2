# Written by envyvax.inputs.generate_countries.
code: "LKA"
name: "Sri Lanka"
aliases: ["LK"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1562000, "5-9": 1706000, "10-14": 1787000, "15-19": 1748000, "20-24": 1580000, "25-29": 1516000, "30-34": 1413000, "35-39": 1516000, "40-44": 1556000, "45-49": 1344000, "50-54": 1282000, "55-59": 1222000, "60-64": 1112000, "65-69": 916000, "70-74": 714000, "75-79": 431000, "80-84": 227000, "85-89": 105000, "90-94": 32000, "95-99": 5000, "100+": 1000}
