# Written by envyvax.inputs.generate_countries.
code: "TZA"
name: "United Republic of Tanzania"
aliases: ["TZ", "Tanzania"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 10537000, "5-9": 9140000, "10-14": 8052000, "15-19": 6979000, "20-24": 5676000, "25-29": 4567000, "30-34": 3976000, "35-39": 3533000, "40-44": 2925000, "45-49": 2246000, "50-54": 1676000, "55-59": 1279000, "60-64": 1020000, "65-69": 797000, "70-74": 577000, "75-79": 352000, "80-84": 166000, "85-89": 66000, "90-94": 20000, "95-99": 4000, "100+": 1000}
