# Written by envyvax.inputs.generate_countries.
code: "CMR"
name: "Cameroon"
aliases: ["CM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4346000, "5-9": 3816000, "10-14": 3379000, "15-19": 2893000, "20-24": 2442000, "25-29": 2162000, "30-34": 1893000, "35-39": 1567000, "40-44": 1238000, "45-49": 970000, "50-54": 761000, "55-59": 576000, "60-64": 421000, "65-69": 295000, "70-74": 201000, "75-79": 133000, "80-84": 70000, "85-89": 27000, "90-94": 8000, "95-99": 1000, "100+": 0}
