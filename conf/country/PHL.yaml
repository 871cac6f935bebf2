# Written by envyvax.inputs.generate_countries.
code: "PHL"
name: "Philippines"
aliases: ["PH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 11923000, "5-9": 11572000, "10-14": 11394000, "15-19": 10761000, "20-24": 10294000, "25-29": 9617000, "30-34": 8585000, "35-39": 7567000, "40-44": 6896000, "45-49": 6011000, "50-54": 5286000, "55-59": 4393000, "60-64": 3516000, "65-69": 2627000, "70-74": 1684000, "75-79": 957000, "80-84": 523000, "85-89": 206000, "90-94": 57000, "95-99": 10000, "100+": 1000}
