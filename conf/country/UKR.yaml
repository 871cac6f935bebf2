# Written by envyvax.inputs.generate_countries.
code: "UKR"
name: "Ukraine"
aliases: ["UA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1798000, "5-9": 2387000, "10-14": 2442000, "15-19": 2043000, "20-24": 2047000, "25-29": 2649000, "30-34": 3453000, "35-39": 3737000, "40-44": 3300000, "45-49": 3141000, "50-54": 2882000, "55-59": 2997000, "60-64": 3080000, "65-69": 2519000, "70-74": 1989000, "75-79": 1093000, "80-84": 1255000, "85-89": 457000, "90-94": 211000, "95-99": 43000, "100+": 6000}
