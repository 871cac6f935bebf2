# Written by envyvax.inputs.generate_countries.
code: "DZA"
name: "Algeria"
aliases: ["DZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4871000, "5-9": 4718000, "10-14": 3980000, "15-19": 3128000, "20-24": 2880000, "25-29": 3349000, "30-34": 3610000, "35-39": 3615000, "40-44": 3168000, "45-49": 2644000, "50-54": 2245000, "55-59": 1821000, "60-64": 1418000, "65-69": 1109000, "70-74": 734000, "75-79": 439000, "80-84": 282000, "85-89": 128000, "90-94": 35000, "95-99": 5000, "100+": 0}
